if vim.b.did_ftplugin then
  return
end
vim.b.did_ftplugin = 1

local commands = require("wa.commands")

vim.bo.comments = ":#"
vim.bo.commentstring = "# %s"
vim.bo.expandtab = true
vim.bo.shiftwidth = 2

vim.api.nvim_buf_create_user_command(0, "WaConvert", function(call)
  commands.convert(call.args)
end, { nargs = "?", complete = commands.complete_form, desc = "Convert the automaton at the cursor" })

vim.api.nvim_buf_create_user_command(0, "WaEval", function(call)
  commands.evaluate(call.args, call.bang)
end, { nargs = "*", bang = true, desc = "Evaluate a word in the automaton at the cursor" })

vim.api.nvim_buf_create_user_command(0, "WaAt", function(call)
  commands.evaluate_at(call.args, call.bang)
end, { nargs = "+", bang = true, desc = "Evaluate the sequence at the cursor at a number" })

vim.api.nvim_buf_create_user_command(0, "WaCertificate", function(call)
  commands.save_certificate(call.args, call.bang)
end, { nargs = "?", bang = true, complete = "file", desc = "Save the certificate of the automaton at the cursor" })

vim.b.undo_ftplugin = "setlocal comments< commentstring< expandtab< shiftwidth<"
  .. " | delcommand -buffer WaConvert | delcommand -buffer WaEval"
  .. " | delcommand -buffer WaAt | delcommand -buffer WaCertificate"
