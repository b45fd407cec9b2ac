-- Drives Neovim with editors/nvim, in a folder that has no files yet.

local function await(what, condition)
  assert(vim.wait(30000, condition, 10), "timed out waiting for " .. what)
end

local function expect(got, want)
  assert(vim.deep_equal(got, want), "got " .. vim.inspect(got) .. ", want " .. vim.inspect(want))
end

-- Puts the cursor at the start of a text.
local function go(text)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search("\\V" .. text, "c") > 0, "no " .. text)
end

local function highlight(text)
  go(text)
  return vim.fn.synIDattr(vim.fn.synID(vim.fn.line("."), vim.fn.col("."), 1), "name")
end

local function line(number)
  return vim.api.nvim_buf_get_lines(0, number - 1, number, true)[1]
end

local function ask(method)
  local _, answer = next(vim.lsp.buf_request_sync(0, method, vim.lsp.util.make_position_params(0, "utf-16"), 30000))
  return answer.result
end

local function run()
  vim.fn.writefile({ "machine lib {", "  rule greet(in Who) = println(Who);", "}" }, "lib.vtcl")
  vim.fn.writefile({
    "import nemf.packages;\r",
    "machine main {\r",
    '  rule main() = seq { println("😀" + Whom); call lib.greet(1); }\r',
    "pattern edge(E,N)={graph1.Edge.src(_,E,N);} // the source\r",
    "}\r",
  }, "main.vtcl")
  vim.cmd("edit main.vtcl")
  local main = vim.api.nvim_get_current_buf()
  expect({ vim.bo.filetype, vim.bo.fileformat }, { "vtcl", "dos" })
  expect(
    vim.tbl_map(highlight, { "rule", "seq", "println", "😀", "Whom", "Edge", "source" }),
    { "vtclKeyword", "vtclStatement", "vtclBuiltin", "vtclString", "vtclVariable", "vtclPath", "vtclComment" }
  )

  await("a diagnostic", function() return #vim.diagnostic.get(0) == 1 end)
  local d = vim.diagnostic.get(0)[1]
  expect(line(d.lnum + 1):sub(d.col + 1, d.end_col), "Whom")
  vim.api.nvim_buf_set_text(0, d.lnum, d.col, d.lnum, d.end_col, { '"😀"' })
  await("the diagnostic to go", function() return #vim.diagnostic.get(0) == 0 end)

  go("src(")
  expect(vim.tbl_map(function(item) return item.label end, ask("textDocument/completion").items), { "src", "trg" })
  assert(ask("textDocument/hover").contents.value:find("reference graph1.Edge.src : Node", 1, true))
  vim.lsp.buf.definition()
  await("the metamodel", function() return vim.fn.expand("%:t") == "graph1.ecore" end)
  assert(line(vim.fn.line(".")):find('name="src"'))

  vim.api.nvim_set_current_buf(main)
  go("greet")
  vim.lsp.buf.rename("welcome")
  await("the rename", function() return line(3):find("welcome") ~= nil end)
  expect(line(3), '  rule main() = seq { println("😀" + "😀"); call lib.welcome(1); }')
  expect(vim.fn.getbufline("lib.vtcl", 2), { "  rule welcome(in Who) = println(Who);" })

  local format = vim.lsp.buf.format or vim.lsp.buf.formatting
  format()
  await("formatting", function() return line(4) == "  rule main() = seq {" end)
  expect(line(vim.fn.line("$") - 1), "  pattern edge(E, N) = { graph1.Edge.src(_, E, N); } // the source")

  vim.cmd("buffer lib.vtcl")
  expect(#(vim.lsp.get_clients or vim.lsp.get_active_clients)(), 1)
end

local ok, problem = xpcall(run, debug.traceback)
io.stdout:write(ok and "passed" or problem, "\n")
vim.cmd(ok and "qall!" or "cquit")
