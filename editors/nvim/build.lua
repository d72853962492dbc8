-- Builds the server for lazy.nvim, which runs this file as a coroutine and shows what it yields. A shell command would
-- not do, since lazy.nvim kills one after 120 s, and cargo can need longer.

local PAUSE_MS = 10
local checkout = vim.fs.normalize(debug.getinfo(1, "S").source:sub(2) .. "/../../..")

if vim.fn.executable("cargo") == 0 then
  error("Building the wa server needs Rust's `cargo` on the path", 0)
end

local log = ""
---@type vim.SystemCompleted?
local result
-- The plugin looks in `target`, whatever cargo's own settings say.
local cargo = vim.system({ "cargo", "build", "--release", "--locked", "--target-dir", "target" }, {
  cwd = checkout,
  stderr = function(_, text)
    log = log .. (text or "")
  end,
}, function(completed)
  result = completed
end)

local shown = 0
while not result do
  ---@type { msg: string, level: integer }?
  local status
  if #log > shown then
    shown = #log
    status = { msg = vim.trim(log):match("[^\n]*$"), level = vim.log.levels.TRACE }
  end
  -- lazy.nvim resumes at once, so without the pause Neovim would take a core from cargo.
  vim.uv.sleep(PAUSE_MS)
  if coroutine.yield(status) == "abort" then
    cargo:kill("sigterm")
    error("The build was aborted", 0)
  end
end

if result.code ~= 0 or result.signal ~= 0 then
  error("cargo could not build the wa server:\n" .. log, 0)
end
