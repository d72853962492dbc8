---@type vim.lsp.Config
return {
  cmd = { require("wa.program").find(), "lsp" },
  filetypes = { "wa" },
  root_markers = { ".git" },
  on_attach = function(_, buffer)
    vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
  end,
}
