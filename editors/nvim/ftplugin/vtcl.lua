-- Sets a buffer up for VTCL, and attaches it to "vtcl lsp". The fields of
-- vim.g.vtcl_lsp replace those of the client's configuration; false means no client.

vim.cmd([[setlocal commentstring=//\ %s comments=s1:/*,mb:*,ex:*/,:// expandtab shiftwidth=2 softtabstop=2 smartindent]])
vim.b.undo_ftplugin = "setlocal commentstring< comments< expandtab< shiftwidth< softtabstop< smartindent< omnifunc< tagfunc<"

if vim.g.vtcl_lsp == false then
  return
end

local config = vim.tbl_extend("force", {
  name = "vtcl",
  cmd = { "vtcl", "lsp" },
  root_dir = vim.fn.getcwd(),
}, vim.g.vtcl_lsp or {})

if vim.fn.executable(config.cmd[1]) == 0 then
  vim.notify_once("vtcl: cannot find " .. config.cmd[1] .. ", so there is no language server", vim.log.levels.WARN)
  return
end

if vim.lsp.start then
  vim.lsp.start(config)
  return
end

-- Neovim 0.7 neither shares a client between buffers nor sets these options.
vim.bo.omnifunc = "v:lua.vim.lsp.omnifunc"
vim.bo.tagfunc = "v:lua.vim.lsp.tagfunc"
local running = vim.lsp.get_client_by_id(vim.g.vtcl_client or 0)
if not running or running.is_stopped() then
  vim.g.vtcl_client = vim.lsp.start_client(config)
end
vim.lsp.buf_attach_client(0, vim.g.vtcl_client)
