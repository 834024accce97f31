autocmd BufRead,BufNewFile *.led setfiletype led
