/* The vector table and the C runtime of the test programs. */
#include <stdint.h>

#define CPACR (*(volatile uint32_t *)0xE000ED88)

extern uint32_t stack_top[], data_start[], data_end[], data_load[], bss_end[];
int main(void);

void reset(void) {
    const uint32_t *from = data_load;
    for (volatile uint32_t *to = data_start; to < bss_end; to++) {
        *to = to < data_end ? *from++ : 0;
    }
    CPACR = 0xF << 20;
    main();
    __asm volatile("bkpt 0");
}

__attribute__((noinline)) static void spin(void) {
    for (;;) {
    }
}

#ifdef LEAF_HANDLER
/* Its locals look like a frame whose PC is 0. */
static void on_fault(void) {
    volatile uint32_t locals[8];
    for (int index = 0; index < 8; index++) {
        locals[index] = 0;
    }
    while (locals[0] == 0) {
    }
    spin();
}
#else
/* Unoptimised, it pushes and calls, so the frame is not at the top of the stack. */
static void on_fault(void) { spin(); }
#endif

__attribute__((section(".vectors"), used)) static const struct {
    uint32_t *stack;
    void (*handlers[15])(void);
} vectors = {stack_top, {reset, on_fault, on_fault, on_fault, on_fault, on_fault}};
