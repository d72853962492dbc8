--- Names for buffers that have none. Neovim calls them all `file://` in the protocol, and cannot
--- find one by that name when diagnostics or edits come back.
local M = {}

--- Gives the buffer the name of the file, as `:write` does to an unnamed one, and writes it.
---@param buffer integer
---@param name string
---@param path string
local function write_as(buffer, name, path)
  local clients = vim.lsp.get_clients({ bufnr = buffer })
  for _, client in ipairs(clients) do
    vim.lsp.buf_detach_client(buffer, client.id)
  end
  vim.api.nvim_buf_set_name(buffer, path)
  -- Renaming leaves an empty buffer behind under the old name.
  vim.api.nvim_buf_delete(vim.fn.bufadd(name), {})
  -- Later, since after `:wq` the server is shutting down.
  vim.schedule(function()
    for _, client in ipairs(vim.v.exiting == vim.NIL and clients or {}) do
      vim.lsp.buf_attach_client(buffer, client.id)
    end
  end)
  vim.cmd.write({ bang = true })
end

--- Calls an unnamed buffer `untitled://…`, until it is first written to a file.
---@param buffer integer
function M.name(buffer)
  if vim.api.nvim_buf_get_name(buffer) ~= "" then
    return
  end
  -- The process's number keeps the swap files of two Neovims apart.
  local name = ("untitled://%d/%d.wa"):format(vim.fn.getpid(), buffer)
  vim.api.nvim_buf_set_name(buffer, name)
  vim.api.nvim_create_autocmd("BufWriteCmd", {
    buffer = buffer,
    nested = true,
    desc = "Take the name of the first file written",
    callback = function(event)
      if event.match == name then
        vim.notify("No file name: use :write {file}", vim.log.levels.ERROR)
      else
        vim.api.nvim_del_autocmd(event.id)
        write_as(buffer, name, event.match)
      end
    end,
  })
end

return M
