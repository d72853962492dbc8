-- Drives the plugin and the real server: nvim --headless -n -i NONE -u test/init.lua -l test/plugin.lua

local PATIENCE_MS = 60000
local home = vim.fs.normalize(vim.api.nvim_get_runtime_file("lsp/wa.lua", false)[1] .. "/../..")

local even_powers = {
  "# Naïve 𝔸 comment.",
  "wa even_powers {",
  "  initial p",
  "  final p",
  "  p -> q on a : 2",
  "  q -> p on a : 2",
  "}",
}

---@type string[]
local messages = {}
vim.notify = function(message)
  table.insert(messages, message)
end

---@return string
local function text()
  return table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, true), "\n")
end

---@return string
local function hints()
  local labels = {}
  for _, hint in ipairs(vim.lsp.inlay_hint.get({ bufnr = 0 })) do
    local label = hint.inlay_hint.label
    for _, part in ipairs(type(label) == "string" and { { value = label } } or label) do
      table.insert(labels, part.value)
    end
  end
  return table.concat(labels)
end

---@return string
local function diagnostics()
  return vim.inspect(vim.tbl_map(function(diagnostic)
    return diagnostic.code
  end, vim.diagnostic.get(0)))
end

---@return string
local function notified()
  return table.concat(messages, "\n")
end

---@param read fun(): string
---@param wanted string
local function expect(read, wanted)
  local found = vim.wait(PATIENCE_MS, function()
    return read():find(wanted, 1, true) ~= nil
  end, 20)
  assert(found, ("expected %q in %q; messages: %s"):format(wanted, read(), notified()))
end

--- Opens a new file with the cursor on its second line, and waits for the server's first hint.
---@param lines string[]
local function open(lines)
  local path = vim.fn.tempname() .. ".wa"
  vim.fn.writefile(lines, path)
  vim.cmd("edit! " .. path)
  vim.api.nvim_win_set_cursor(0, { 2, 4 })
  expect(hints, "registers")
end

---@param cases [integer, integer, string][] A line, a column, and the syntax group there.
local function expect_colours(cases)
  for _, case in ipairs(cases) do
    local group = vim.fn.synIDattr(vim.fn.synID(case[1], case[2], 1), "name")
    assert(group == case[3], ("%d:%d is %q"):format(case[1], case[2], group))
  end
end

---@return string
local function health()
  vim.cmd("silent checkhealth wa")
  local report = text()
  vim.cmd("bwipeout!")
  return report
end

local passed, failed = 0, 0

---@param name string
---@param body fun()
local function test(name, body)
  messages = {}
  local ok, failure = pcall(body)
  passed, failed = passed + (ok and 1 or 0), failed + (ok and 0 or 1)
  io.stdout:write(ok and ("ok %s\n"):format(name) or ("FAILED %s: %s\n"):format(name, failure))
end

test("the hint follows an edit", function()
  open(even_powers)
  expect(hints, "minimal 2 · registers 1 (affine 1) · hull dim 1, length 2")
  vim.api.nvim_buf_set_lines(0, 6, 6, true, { "  q -> q on a" })
  expect(hints, "minimal 2 · registers 2 (affine 2) · hull dim 2, length 1")
end)

test("an error shows while typing", function()
  open(even_powers)
  vim.api.nvim_buf_set_lines(0, 2, 2, true, { "  states p" })
  expect(diagnostics, "unknown-state")
end)

test("saving reports a finding", function()
  open(even_powers)
  vim.api.nvim_buf_set_lines(0, 3, 4, true, { "  final p, q" })
  vim.cmd("silent write")
  expect(diagnostics, "not-minimal")
end)

test("the code action converts, and undo restores", function()
  open(even_powers)
  vim.lsp.buf.code_action({
    apply = true,
    filter = function(action)
      return vim.startswith(action.title, "Convert to minimal CRA")
    end,
  })
  expect(text, "cra even_powers {")
  expect(text, even_powers[1])
  vim.cmd("silent undo")
  assert(text() == table.concat(even_powers, "\n"), text())
end)

test("rename changes each use of a state", function()
  open(even_powers)
  vim.api.nvim_win_set_cursor(0, { 5, 7 })
  vim.lsp.buf.rename("odd")
  expect(text, "  p -> odd on a : 2\n  odd -> p on a : 2")
end)

test(":WaConvert converts, or says why not", function()
  open(even_powers)
  assert(vim.deep_equal(vim.fn.getcompletion("WaConvert af", "cmdline"), { "affine-cra" }))
  vim.cmd("WaConvert")
  expect(text, "cra even_powers {")
  open({ "", "wa length {", "  initial [1, 0]", "  final [0, 1]", "  matrix a [[1, 1], [0, 1]]", "}" })
  vim.cmd("WaConvert sequential")
  expect(notified, "not sequential")
  expect(text, "matrix a [[1, 1], [0, 1]]")
end)

test(":WaEval gives the value and the run", function()
  open(even_powers)
  vim.cmd("WaEval")
  expect(notified, "even_powers(ε) = 1")
  vim.cmd("WaEval! a a a a")
  expect(notified, "even_powers(a a a a) = 16")
  expect(notified, "start -> ")
end)

local stern = {
  "",
  "sequence stern {",
  "  numeration msd_2",
  "  stern[0] = 0",
  "  stern[1] = 1",
  "  stern[2*n] = stern[n]",
  "  stern[2*n + 1] = stern[n] + stern[n + 1] for n >= 1",
  "}",
  "let total[n] = sum(i < n, stern[i]) as msd_2",
  "assert total is not bounded",
}

test("a sequence has terms, colours and recurrences", function()
  open(stern)
  vim.cmd("WaAt 2^10 + 1")
  expect(notified, "stern[2^10 + 1] = 11")
  expect_colours({
    { 2, 1, "waItem" },
    { 2, 10, "waName" },
    { 3, 3, "waStatement" },
    { 3, 14, "waSystem" },
    { 4, 3, "" },
    { 7, 44, "waStatement" },
    { 9, 16, "waFunction" },
    { 9, 37, "waStatement" },
    { 10, 21, "waStatement" },
  })
  vim.api.nvim_win_set_cursor(0, { 9, 4 })
  vim.cmd("WaConvert recurrences")
  expect(text, "sequence total {")
end)

test(":WaCertificate writes a file that the checker accepts, and replaces none", function()
  open(even_powers)
  local path = vim.fn.expand("%:p:h") .. "/even_powers-certificate.json"
  vim.cmd("WaCertificate")
  expect(notified, "Saved " .. path)
  local checked = vim.system({ "python3", home .. "/../../python/wa/verify.py", path }):wait()
  assert(checked.code == 0, checked.stdout)
  vim.fn.writefile({ "mine" }, path)
  vim.cmd("WaCertificate " .. path)
  expect(notified, "add ! to replace it")
  assert(vim.fn.readfile(path)[1] == "mine")
  vim.cmd("WaCertificate! " .. path .. "/below")
  expect(notified, "E482")
end)

test("an unnamed buffer gets its own diagnostics and edits, and the name of its first file", function()
  vim.cmd("enew!")
  vim.api.nvim_buf_set_lines(0, 0, -1, true, vim.list_extend(vim.deepcopy(even_powers), { "assert 1 == 2" }))
  local buffers = #vim.api.nvim_list_bufs()
  vim.bo.filetype = "wa"
  expect(diagnostics, "false-claim")
  vim.cmd("WaConvert")
  expect(text, "cra even_powers {")
  assert(#vim.api.nvim_list_bufs() == buffers, vim.fn.execute("ls!"))
  pcall(vim.cmd.write)
  expect(notified, "No file name")
  assert(vim.bo.modified)
  local path = vim.fn.tempname() .. " é.wa"
  vim.cmd("silent write " .. vim.fn.fnameescape(path))
  assert(vim.api.nvim_buf_get_name(0) == path and not vim.bo.modified, vim.api.nvim_buf_get_name(0))
  assert(table.concat(vim.fn.readfile(path), "\n") == text())
  vim.api.nvim_buf_set_lines(0, -1, -1, true, { "let f = g" })
  expect(diagnostics, "unknown-name")
  expect(hints, "registers")
  vim.cmd("silent write")
end)

test("keywords are coloured by their place", function()
  open(even_powers)
  vim.api.nvim_buf_set_lines(0, 5, 6, true, { "  final -> on on a" })
  vim.api.nvim_buf_set_lines(0, -1, -1, true, { 'let f = count(import "a#b", 1)' })
  expect_colours({
    { 1, 3, "waComment" },
    { 2, 1, "waItem" },
    { 2, 4, "waName" },
    { 4, 3, "waStatement" },
    { 5, 17, "waNumber" },
    { 6, 3, "" },
    { 6, 12, "" },
    { 6, 15, "waStatement" },
    { 8, 9, "waFunction" },
    { 8, 15, "waImport" },
    { 8, 24, "waString" },
  })
end)

test("indenting restores the layout", function()
  open(even_powers)
  vim.cmd("silent %left | silent normal! gg=G")
  assert(text() == table.concat(even_powers, "\n"), text())
end)

test("the help has its tags", function()
  local folder = vim.fn.tempname()
  vim.fn.mkdir(folder)
  assert(vim.uv.fs_copyfile(home .. "/doc/wa.txt", folder .. "/wa.txt"))
  vim.cmd.helptags(folder)
  assert(vim.fn.match(vim.fn.readfile(folder .. "/tags"), "^:WaConvert") >= 0)
end)

test("the plugin works when a manager adds it after start-up", function()
  local path = vim.fn.tempname() .. ".WA"
  vim.fn.writefile(even_powers, path)
  local late = ("lua vim.opt.runtimepath:append(%q) vim.cmd.runtime('plugin/wa.lua')"):format(home)
  local wait = ("lua os.exit(vim.wait(%d, function() return #vim.lsp.inlay_hint.get() > 0 end))"):format(PATIENCE_MS)
  local child =
    vim.system({ vim.v.progpath, "--clean", "--headless", "-n", "-c", late, "-c", "edit " .. path, "-c", wait })
  assert(child:wait().code == 0)
end)

--- Runs build.lua as lazy.nvim does, with a shell script for cargo. `answer` is given each status line.
---@param script string
---@param answer fun(status: string): string?
---@return boolean ok, string? failure
local function build(script, answer)
  local folder, path = vim.fn.tempname(), vim.env.PATH
  vim.fn.mkdir(folder)
  vim.fn.writefile({ "#!/bin/sh", script }, folder .. "/cargo")
  vim.fn.setfperm(folder .. "/cargo", "rwx------")
  vim.env.PATH = folder .. ":" .. path
  local task = coroutine.create(assert(loadfile(home .. "/build.lua")))
  local ok, yielded = coroutine.resume(task)
  vim.env.PATH = path
  local ended = vim.wait(PATIENCE_MS, function()
    if coroutine.status(task) == "suspended" then
      ok, yielded = coroutine.resume(task, yielded and answer(yielded.msg))
    end
    return coroutine.status(task) == "dead"
  end, 1)
  assert(ended, "the build did not end")
  return ok, yielded
end

test("the build for lazy.nvim shows progress, and waits for cargo in the checkout", function()
  local seen = vim.fn.tempname()
  local script = ('echo "$(ls Cargo.lock) $*" >&2; until [ -e %s ]; do sleep 0.1; done; rm %s'):format(seen, seen)
  assert(build(script, function(status)
    vim.fn.writefile({}, seen)
    vim.notify(status)
  end))
  expect(notified, "Cargo.lock build --release --locked")
  assert(not vim.uv.fs_stat(seen), "the build ended before cargo")
end)

test("that build reports a failure, and stops cargo when it is aborted", function()
  local ok, failure = build("echo 'no linker' >&2; exit 101", function() end)
  assert(not ok and failure:find("no linker"), failure)
  local cargo
  ok, failure = build("echo $$ >&2; exec sleep 600", function(status)
    cargo = tonumber(status)
    return "abort"
  end)
  assert(not ok and failure:find("aborted"), failure)
  assert(vim.wait(PATIENCE_MS, function()
    return not vim.uv.kill(cargo, 0)
  end))
end)

test(":checkhealth finds the server, or says how to get it", function()
  assert(health():find("OK wa %d"), health())
  vim.lsp.config("wa", { cmd = { "no-such-wa", "lsp" } })
  expect(health, "cargo install")
end)

io.stdout:write(("\nneovim: %d passed, %d failed\n"):format(passed, failed))
vim.cmd(failed == 0 and "quitall!" or "cquit")
