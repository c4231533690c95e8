/* Blinks the LED of a SAM E70 Xplained board, on PC8. */
#include <stdint.h>

#define REGISTER(address) (*(volatile uint32_t *)(address))
#define WDT_MR REGISTER(0x400E1854)
#define PIOC_PER REGISTER(0x400E1200)
#define PIOC_OER REGISTER(0x400E1210)
#define PIOC_SODR REGISTER(0x400E1230)
#define PIOC_CODR REGISTER(0x400E1234)
#define SYST_CSR REGISTER(0xE000E010)
#define SYST_RVR REGISTER(0xE000E014)

enum {
    WDT_MR_WDDIS = 1 << 15,
    LED = 1 << 8,
    SYST_ENABLE_ON_HCLK = 5,
    SYST_COUNTFLAG = 1 << 16,
    HALF_A_SECOND_AT_12_MHZ = 6000000,
};

extern char stack_top[];
volatile uint32_t blinks;

static void await_tick(void) {
    while (!(SYST_CSR & SYST_COUNTFLAG)) {
    }
}

void reset(void) {
    WDT_MR |= WDT_MR_WDDIS;
    PIOC_PER = LED;
    PIOC_OER = LED;
    SYST_RVR = HALF_A_SECOND_AT_12_MHZ - 1;
    SYST_CSR = SYST_ENABLE_ON_HCLK;
    for (blinks = 0;; blinks++) {
        PIOC_CODR = LED;
        await_tick();
        PIOC_SODR = LED;
        await_tick();
    }
}

static void hang(void) {
    for (;;) {
    }
}

__attribute__((section(".vectors"), used)) static const struct {
    char *stack;
    void (*handlers[15])(void);
} vectors = {stack_top, {reset, hang, hang, hang, hang, hang}};
