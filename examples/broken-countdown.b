Meant to print 3 2 1 but it has a bug
Cells: 0 count  1 digit  2 scratch  3 space

>>++++++[<++++++++>-]<<  digit = 48
+++[>+>+<<-]             add 3 to the digit
+++                      count = 3
>>++++[>++++++++<-]<<    space = 32
[
  >.-                    write the digit
  >>.                    write a space
  <<<-
]
++++++++++.              newline
