blinky.bin: blinky.c blinky.ld
	arm-none-eabi-gcc -mcpu=cortex-m7 -mthumb -Os -g -Wall -Wextra -Werror -nostdlib -T blinky.ld blinky.c -o blinky.elf
	arm-none-eabi-objcopy -O binary blinky.elf $@
	chmod -x $@
