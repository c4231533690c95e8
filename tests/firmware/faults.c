/* Makes the fault that its macro names. */
#include <stdint.h>

#define CCR (*(volatile uint32_t *)0xE000ED14)

static uint32_t process_stack[64] __attribute__((aligned(8)));
volatile int zero, result;

__attribute__((noinline)) void culprit(void) {
#if defined(BUS_FAULT)
    result = *(volatile int *)0xC0000004; /* BUS_FAULT */
#elif defined(UNDEFINED)
    __asm volatile("udf 0"); /* UNDEFINED */
#elif defined(DIVISION)
    CCR |= 1 << 4;
    result = 10 / zero; /* DIVISION */
#elif defined(NULL_CALL)
    ((void (*)(void))zero)();
    result = 1;
#endif
}

int main(void) {
    uint32_t *top = process_stack + 64;
    __asm volatile("msr psp, %0" : : "r"(top));
#ifdef ON_PSP
    __asm volatile("msr control, %0; isb" : : "r"(2));
#endif
    culprit();
    for (;;) {
    }
}
