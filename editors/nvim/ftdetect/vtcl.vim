autocmd BufRead,BufNewFile *.vtcl setfiletype vtcl
