Nested loops work out 3 times 4 times 5
and a dump shows each turn of the outer one

+++[           outer: 3 turns
  >++++[       inner: 4 turns
    >+++++<-   add 5 to cell 2
  ]
  <-#          count down and dump
]
>>+++++.       60 and 5 is the letter A
<++++++++++.   newline
