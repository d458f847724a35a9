-- Edits prose and a grammar in headless Neovim. tests/lsp_prose.rs runs it, with the set-up of docs/editors.md.

local function wait_until(what, condition)
  assert(vim.wait(60000, condition, 20), what .. ": " .. vim.inspect(vim.diagnostic.get(0)))
end

local function has_diagnostics(count)
  return function() return #vim.diagnostic.get(0) == count end
end

local function line(number) return vim.fn.getline(number) end

-- Picks from Neovim's own menu of code actions.
local function choose(title)
  vim.ui.select = function(items, options, on_choice)
    for _, item in ipairs(items) do
      if options.format_item(item):find(title, 1, true) == 1 then return on_choice(item) end
    end
  end
  vim.lsp.buf.code_action()
end

vim.fn.writefile({ "😀 Där står en **stor** hus.", "", "Hon har köpte en bil." }, "text.md")
vim.cmd("edit text.md")
wait_until("two findings", has_diagnostics(2))
local first = vim.diagnostic.get(0)[1]
assert(line(1):sub(first.col + 1, first.end_col) == "en **stor** hus", vim.inspect(first))
vim.fn.cursor(1, first.col + 1)
choose("ett stort hus")
wait_until("a quick fix", has_diagnostics(1))
assert(line(1) == "😀 Där står ett **stort** hus.", line(1))
vim.fn.cursor(3, 9)
choose("Ignore here")
wait_until("ignoring", has_diagnostics(0))
vim.cmd("write")
local checked = vim.fn.system({ "ucp", "check", "text.md" })
assert(vim.v.shell_error == 0, checked)

vim.fn.writefile({ 'load "more.grm"', "defrule np{ <* word.cat>='A,finsh }" }, "np.grm")
vim.fn.writefile({ "# Ends it.", "defrule finish { store }" }, "more.grm")
vim.fn.writefile({ ":A", "A !np" }, "np.codes")
vim.cmd("edit np.grm")
wait_until("an undeclared rule", has_diagnostics(1))
vim.cmd("2substitute/finsh/finish/")
wait_until("an unsaved edit", has_diagnostics(0))
vim.fn.search("finish")
vim.lsp.buf.rename("done")
wait_until("a rename", function() return line(2):find("done") end)
local format = vim.lsp.buf.format or vim.lsp.buf.formatting_sync
format()
assert(line(2) == "defrule np { <* word.cat> = 'A, done }", line(2))
vim.fn.search("done")
-- Neovim tells the server of the rename in the other buffer only after a pause.
wait_until("a definition", function() return vim.fn.expand("%:t") == "more.grm" or vim.lsp.buf.definition() and false end)
assert(vim.fn.line(".") == 2 and line(2) == "defrule done { store }", line(2))
vim.cmd("qall!")
