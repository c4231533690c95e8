/* Something for GDB to stop in. */
volatile int counter = 40;
volatile int watched;
volatile float scale = 1.5f;

__attribute__((section(".ramfunc"), long_call, noinline)) int in_ram(int value) { return value + 1; }

int add(int left, int right) {
    int sum = left + right;
    return sum;
}

#ifdef LIKE_A_VENDOR_S
__attribute__((section(".config"), used)) static const unsigned gpnvm = 0x82;
#endif

int main(void) {
#ifdef LIKE_A_VENDOR_S
    __asm volatile("bkpt 0");
    counter++;
    __asm volatile("bkpt 1");
#endif
    counter = add(counter, 2);
    scale = scale * 2.0f;
    watched = 7;
    counter = in_ram(counter);
    for (;;) {
    }
}
