" Vim syntax for bxc's .led sources. A statement's first word is its keyword, so there is no list
" of properties here to fall behind the language.
if exists('b:current_syntax')
  finish
endif

syntax case ignore
syntax match ledNumber /\<\d[0-9a-z.,:\/×-]*/
syntax match ledValue /\<\a[a-z0-9_-]*/
syntax match ledValue /[\u4e00-\u9fff]\+/
syntax match ledName /\<\%([PEOKTC]\d\{3}\|LOGO\)\>/
syntax match ledProperty /\%(^\s*\|[{;]\s*\)\@<=\a[a-z0-9_-]*/
syntax match ledBlock /\%(^\s*\|[{;}]\s*\)\@<=\%(sign\|font\|pictures\|program\|area\|live\|config\|include\|when\|counter\)\>/
syntax match ledVariable /\${[^}]*}/
syntax match ledComment /#.*/ contains=@Spell

syntax case match
syntax match ledEscape contained /\\\%([n"$]\|C[1-7]\|F[EOK][0-9A]\d\d\|D[YLDWHMS]\|W[CF][01][01]\|T\d\{3}[^|"]*|\)/
syntax region ledString start=/"/ skip=/\\"/ end=/"/ oneline contains=ledEscape,ledVariable

highlight default link ledBlock Structure
highlight default link ledProperty Keyword
highlight default link ledValue Constant
highlight default link ledName Identifier
highlight default link ledNumber Number
highlight default link ledString String
highlight default link ledEscape SpecialChar
highlight default link ledVariable PreProc
highlight default link ledComment Comment

let b:current_syntax = 'led'
