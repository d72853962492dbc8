local M = {}

---@class wa.Step
---@field letter string|vim.NIL|nil Absent before the first letter.
---@field state string
---@field values string[]

---@class wa.Evaluation
---@field name string
---@field value string
---@field registers string[]
---@field steps wa.Step[]

---@class wa.Certificate
---@field name string
---@field json string
---@field uncertified string[]

--- Runs a command of the server on the automaton at the cursor.
---@param command string
---@param argument table<string, any>
---@param on_result? fun(result: any)
local function execute(command, argument, on_result)
  local client = vim.lsp.get_clients({ name = "wa", bufnr = 0 })[1]
  if not client then
    vim.notify("The wa server is not running here: see :checkhealth wa", vim.log.levels.ERROR)
    return
  end
  local encoding = client.offset_encoding --[[@as "utf-8"|"utf-16"|"utf-32"]]
  local cursor = vim.lsp.util.make_position_params(0, encoding)
  argument.uri = cursor.textDocument.uri
  argument.position = cursor.position
  client:request("workspace/executeCommand", { command = command, arguments = { argument } }, function(failure, result)
    if failure then
      vim.notify(failure.message, vim.log.levels.ERROR)
    elseif on_result then
      on_result(result)
    end
  end, 0)
end

--- The names of the forms that the server has announced.
---@param typed string
---@return string[]
function M.complete_form(typed)
  local client = vim.lsp.get_clients({ name = "wa", bufnr = 0 })[1]
  local forms = client and vim.tbl_get(client, "server_capabilities", "experimental", "forms") or {}
  local names = {}
  for _, form in ipairs(forms) do
    if vim.startswith(form.name, typed) then
      table.insert(names, form.name)
    end
  end
  return names
end

---@param form string The name of a form, or empty for the minimal CRA.
function M.convert(form)
  execute("wa.convert", { to = form == "" and "linear-cra" or form })
end

--- One line for each letter, with the state and the registers after it.
---@param evaluation wa.Evaluation
---@return string[]
local function describe_run(evaluation)
  local lines = {}
  for _, step in ipairs(evaluation.steps) do
    local parts = { step.state }
    for i, register in ipairs(evaluation.registers) do
      table.insert(parts, ("%s = %s"):format(register, step.values[i]))
    end
    local letter = type(step.letter) == "string" and step.letter or "start"
    table.insert(lines, ("%7s -> %s"):format(letter, table.concat(parts, ", ")))
  end
  return lines
end

---@param question table<string, string>
---@param written string The question as it stands after a name.
---@param with_run boolean
local function ask(question, written, with_run)
  ---@param evaluation wa.Evaluation
  execute("wa.evaluate", question, function(evaluation)
    local lines = with_run and describe_run(evaluation) or {}
    table.insert(lines, ("%s%s = %s"):format(evaluation.name, written, evaluation.value))
    vim.notify(table.concat(lines, "\n"))
  end)
end

---@param word string
---@param with_run boolean
function M.evaluate(word, with_run)
  ask({ word = word }, ("(%s)"):format(word == "" and "ε" or word), with_run)
end

---@param numbers string
---@param with_run boolean
function M.evaluate_at(numbers, with_run)
  ask({ at = numbers }, ("[%s]"):format(numbers), with_run)
end

---@param path string
---@param certificate wa.Certificate
---@param overwrite boolean
local function write_certificate(path, certificate, overwrite)
  if not overwrite and vim.fn.getftype(path) ~= "" then
    vim.notify(("%s exists: add ! to replace it"):format(path), vim.log.levels.ERROR)
    return
  end
  local written, failure = pcall(vim.fn.writefile, vim.split(certificate.json, "\n"), path, "b")
  if not written then
    vim.notify(tostring(failure), vim.log.levels.ERROR)
  elseif #certificate.uncertified > 0 then
    local missing = table.concat(certificate.uncertified, "; ")
    vim.notify(("Saved %s. It leaves something out: %s"):format(path, missing), vim.log.levels.WARN)
  else
    vim.notify(("Saved %s"):format(path))
  end
end

---@param path string Empty for `NAME-certificate.json` beside the buffer's file.
---@param overwrite boolean
function M.save_certificate(path, overwrite)
  local folder = vim.fs.dirname(vim.api.nvim_buf_get_name(0))
  folder = vim.fn.isdirectory(folder) == 1 and folder or vim.fn.getcwd()
  local chosen = path ~= "" and vim.fn.fnamemodify(path, ":p") or nil
  ---@param certificate wa.Certificate
  execute("wa.certificate", {}, function(certificate)
    local name = certificate.name:gsub("[^%w_\128-\255-]+", "_")
    write_certificate(chosen or vim.fs.joinpath(folder, name .. "-certificate.json"), certificate, overwrite)
  end)
end

return M
