id: softfec_dvbs2_transmitter_c
label: DVB-S2 Transmitter
category: '[SoftFEC]/Satellites'
flags: [python]

parameters:
-   id: sample_rate
    label: Sample Rate
    dtype: real
    default: '1e6'
-   id: symbol_rate
    label: Symbol Rate
    dtype: real
    default: '250e3'
-   id: modcod
    label: MODCOD
    dtype: string
    default: qpsk-1/2
-   id: short
    label: Short Frames
    dtype: bool
    default: 'False'
    options: ['False', 'True']
    option_labels: ['No', 'Yes']
-   id: pilots
    label: Pilots
    dtype: bool
    default: 'True'
    options: ['False', 'True']
    option_labels: ['No', 'Yes']
-   id: roll_off
    label: Roll-off
    dtype: enum
    default: '0.35'
    options: ['0.35', '0.25', '0.2']
-   id: offset
    label: Carrier (Hz)
    dtype: real
    default: '0'
    hide: part
-   id: gold_code
    label: Gold Code
    dtype: int
    default: '0'
    hide: part
-   id: amplitude
    label: Amplitude
    dtype: real
    default: '0.25'

inputs:
-   id: frames
    domain: message

outputs:
-   label: out
    domain: stream
    dtype: complex

asserts:
- ${ 1.4 <= sample_rate / symbol_rate <= 1024 }

templates:
    imports: from gnuradio import softfec
    make: |-
        softfec.dvbs2_transmitter_c(${sample_rate}, ${symbol_rate}, modcod=${modcod},
            short=${short}, pilots=${pilots}, roll_off=${roll_off}, offset=${offset},
            gold_code=${gold_code}, amplitude=${amplitude})

documentation: |-
    Sends PDUs of whole transport-stream packets as one unbroken signal. The MODCOD is from qpsk-1/4
    to 32apsk-9/10. What fills no frame leaves with the next PDU, or when the sender ends.

file_format: 1
