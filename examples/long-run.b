Over ten billion steps to travel through
Prints a dot for each of its 40 rounds

+++++[>++++++++<-]>           40 rounds
>>>>>>+>+>+>+>+>+>+>+>+>+     ten marks
>>+++++++[>++++++<-]>++++     a dot
<<<<<<<<<<<<<<<<<<
[>-[>-[>++++++++[
  >>>[>]                      over the marks
  >-[-]                       a while
  <<[<]<<-                    and back
]<-]<-]
>>>>>>>>>>>>>>>>>.<<<<<<<<<<<<<<<<<<-]
++++++++++.
