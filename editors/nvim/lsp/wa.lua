---@type vim.lsp.Config
return {
  cmd = { require("wa.program").find(), "lsp" },
  filetypes = { "wa" },
  root_markers = { ".git" },
  -- It runs before the buffer is opened on the server. The markers then give the root.
  root_dir = function(buffer, start)
    require("wa.untitled").name(buffer)
    start()
  end,
  on_attach = function(_, buffer)
    vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
  end,
}
