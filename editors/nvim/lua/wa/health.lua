local M = {}

local install = {
  "Run `cargo install --locked --path .` in a checkout of wa,",
  "or name the program: vim.lsp.config('wa', { cmd = { '/path/to/wa', 'lsp' } })",
}

---@param program string
local function check_program(program)
  if vim.fn.executable(program) == 0 then
    vim.health.error(("The server `%s` was not found"):format(program), table.concat(install, "\n"))
    return
  end
  local result = vim.system({ program, "--version" }, { text = true }):wait()
  if result.code == 0 then
    vim.health.ok(("%s at %s"):format(vim.trim(result.stdout or ""), vim.fn.exepath(program)))
  else
    vim.health.error(("`%s --version` failed: %s"):format(program, result.stderr), table.concat(install, "\n"))
  end
end

function M.check()
  vim.health.start("wa")
  if vim.fn.has("nvim-0.11") == 0 then
    vim.health.error("Neovim 0.11 or later is needed")
    return
  end
  local configs = vim.lsp.config --[[@as table<string, vim.lsp.Config>]]
  local cmd = configs.wa.cmd
  if type(cmd) == "table" and cmd[1] then
    check_program(cmd[1])
  end
  if vim.filetype.match({ filename = "example.wa" }) == "wa" then
    vim.health.ok("Files named *.wa get the file type `wa`")
  else
    vim.health.error("The plugin is not loaded", "See :help wa-install")
  end
  vim.health.info(("Running servers: %d"):format(#vim.lsp.get_clients({ name = "wa" })))
end

return M
