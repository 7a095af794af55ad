        .text
        .global reset
        .type reset,@function
reset:
        mov     #__ram_end, r1
        mov     #0x5a80, &0x0120
        mov     #__data_load, r13
        mov     #__data_start, r12
        jmp     2f
1:      mov     @r13+, r14
        mov     r14, 0(r12)
        incd    r12
2:      cmp     #__data_end, r12
        jlo     1b
        jmp     4f
3:      clr     0(r12)
        incd    r12
4:      cmp     #__bss_end, r12
        jlo     3b
        call    #main
5:      bis     #0xf0, r2
        jmp     5b
        .size reset, . - reset

; switch_stack(from, to) saves SP in *from, and goes on from `to`.
        .global switch_stack
        .type switch_stack,@function
switch_stack:
        .irp    number, 4, 5, 6, 7, 8, 9, 10
        push    r\number
        .endr
        mov     r1, 0(r12)
        mov     r13, r1
        .irp    number, 10, 9, 8, 7, 6, 5, 4
        pop     r\number
        .endr
        ret
        .size switch_stack, . - switch_stack
