-- The set-up of a user: the plugin on the runtime path, and the server on the path.
vim.opt.runtimepath:append(vim.fs.normalize(vim.fs.abspath(debug.getinfo(1, "S").source:sub(2)) .. "/../.."))
