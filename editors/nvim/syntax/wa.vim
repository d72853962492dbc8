" Colours for .wa files. The server's semantic tokens refine them.
if exists('b:current_syntax')
  finish
endif

" Keywords are contextual: a state may be called "final". Later rules win.
syntax match waOperator /->\|:=\|[-+*/^&=<>!−→·×≔≤≥≠⊙]/
syntax match waNumber /\v<\d+%(\.\d+)?%([eE][-+−]?\d+)?>/
syntax match waStatement /\v%(^|\{)\s*\zs%(field|alphabet|states|registers|initial|final|output|matrix|assert)>%(\s*%(-\>|→|:\=|≔))@!/
syntax match waStatement /\v%(%(-\>|→)\s*%(\k+|"[^"]*")\s+)@200<=on>/
syntax match waStatement /\v%(\)\s*)@20<=where>/
syntax match waStatement /\v<is\s+%(not\s+)?%(sequential|unambiguous|bounded)>/
syntax match waStatement /\v<%(as|numeration)%(\s+%([ml]sd_|none>))@=/
syntax match waStatement /\v<for%(\s+\k+\s*[>≥])@=/
syntax match waSystem /\v<[ml]sd_\k+/
syntax match waImport /\v<%(import|from)>%(\s*%(\k+\s+from\s*)?["“])@=/
syntax match waFunction /\v<\K\k*%(\()@=/
syntax match waItem /\v^\s*\zs%(wa|cra|sequence|let)>%(\s*%(-\>|→))@!/ nextgroup=waName skipwhite
syntax match waName /\k\+/ contained
syntax match waLetter /['‘][^'’]*['’]/
syntax region waString start=/["“]/ skip=/\\./ end=/["”]\|$/
syntax match waComment /#.*/ contains=@Spell

highlight default link waOperator Operator
highlight default link waNumber Number
highlight default link waStatement Statement
highlight default link waSystem Type
highlight default link waImport Include
highlight default link waFunction Function
highlight default link waItem Keyword
highlight default link waName Function
highlight default link waLetter Character
highlight default link waString String
highlight default link waComment Comment

let b:current_syntax = 'wa'
