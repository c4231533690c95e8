# All that a probe-rs session needs to know: it is used for RTT, never for flash.
name: SAMx7
variants:
  - name: SAMx7
    cores:
      - name: main
        type: armv7em
        core_access_options: !Arm
          ap: !v1 0
    memory_map:
      - !Nvm
        range: { start: 0x0, end: 0x600000 }
        cores: [main]
      - !Ram
        range: { start: 0x20000000, end: 0x20020000 }
        cores: [main]
      - !Ram
        range: { start: 0x20400000, end: 0x20460000 }
        cores: [main]
