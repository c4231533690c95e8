/* Prints 100 lines through a 61-byte RTT buffer, then echoes in upper case up to a full stop.
   With ENDING it prints one character, and runs that instruction. */
#include <stdint.h>

struct channel {
    const char *name;
    char *buffer;
    uint32_t size, write, read, flags;
};

static char up[61], down[16];
volatile struct {
    char id[16];
    int32_t up_count, down_count;
    struct channel up, down;
} _SEGGER_RTT = {"xEGGER RTT", 1, 1, {"Terminal", up, sizeof up, 0, 0, 2}, {"Terminal", down, sizeof down, 0, 0, 2}};

static void put(char character) {
    uint32_t next = (_SEGGER_RTT.up.write + 1) % sizeof up;
    while (next == _SEGGER_RTT.up.read) {
    }
    ((volatile char *)up)[_SEGGER_RTT.up.write] = character;
    _SEGGER_RTT.up.write = next;
}

static char get(void) {
    while (_SEGGER_RTT.down.read == _SEGGER_RTT.down.write) {
    }
    char character = ((volatile char *)down)[_SEGGER_RTT.down.read];
    _SEGGER_RTT.down.read = (_SEGGER_RTT.down.read + 1) % sizeof down;
    return character;
}

int main(void) {
    _SEGGER_RTT.id[0] = 'S';
#ifdef ENDING
    put('!');
    __asm volatile(ENDING);
#endif
    for (int line = 0; line < 100; line++) {
        for (const char *text = "line "; *text; text++) {
            put(*text);
        }
        put((char)('0' + line / 10));
        put((char)('0' + line % 10));
        put('\n');
    }
    for (char character = get(); character != '.'; character = get()) {
        put(character >= 'a' && character <= 'z' ? (char)(character - 32) : character);
    }
    return 0;
}
