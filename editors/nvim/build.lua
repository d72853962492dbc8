-- Builds the server for lazy.nvim, which runs this file as a coroutine and shows what it yields. A shell command would
-- not do, since lazy.nvim kills one after 120 s, and cargo can need longer.

local PAUSE_MS = 10
local checkout = vim.fs.normalize(assert(debug.getinfo(1, "S")).source:sub(2) .. "/../../..")

if vim.fn.executable("cargo") == 0 then
  error("Building the wa server needs Rust's `cargo` on the path", 0)
end

---@type { log: string, ended: boolean, succeeded: boolean }
local build = { log = "", ended = false, succeeded = false }
-- The plugin looks in `target`, whatever cargo's own settings say.
local cargo = vim.system({ "cargo", "build", "--release", "--locked", "--target-dir", "target" }, {
  cwd = checkout,
  stderr = function(_, text)
    build.log = build.log .. (text or "")
  end,
}, function(completed)
  build.ended, build.succeeded = true, completed.code == 0 and completed.signal == 0
end)

local shown = 0
while not build.ended do
  ---@type { msg: string, level: integer }?
  local status
  if #build.log > shown then
    shown = #build.log
    status = { msg = vim.trim(build.log):match("[^\n]*$") or "", level = vim.log.levels.TRACE }
  end
  -- lazy.nvim resumes at once, so without the pause Neovim would take a core from cargo.
  ---@diagnostic disable-next-line: undefined-field
  vim.uv.sleep(PAUSE_MS)
  ---@diagnostic disable-next-line: await-in-sync
  if coroutine.yield(status) == "abort" then
    cargo:kill("sigterm")
    error("The build was aborted", 0)
  end
end

if not build.succeeded then
  error("cargo could not build the wa server:\n" .. build.log, 0)
end
