local M = {}

--- The `wa` on the path, or else the one that a plugin manager built in this checkout.
---@return string
function M.find()
  if vim.fn.executable("wa") == 0 then
    for _, config in ipairs(vim.api.nvim_get_runtime_file("lsp/wa.lua", true)) do
      local built = vim.fs.normalize(config .. "/../../../../target/release/wa")
      if vim.fn.executable(built) == 1 then
        return built
      end
    end
  end
  return "wa"
end

return M
