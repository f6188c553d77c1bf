id: softfec_agc_cc
label: Burst AGC
category: '[SoftFEC]/Receiver Chain'
flags: [python]

parameters:
-   id: level
    label: RMS Level
    dtype: real
    default: '0.125'
-   id: window
    label: Window (samples)
    dtype: int
    default: '48'
-   id: max_gain_db
    label: Max Gain (dB)
    dtype: real
    default: '80'
    hide: part

inputs:
-   label: in
    domain: stream
    dtype: complex

outputs:
-   label: out
    domain: stream
    dtype: complex

asserts:
- ${ level > 0 }
- ${ window >= 24 }
- ${ 0 <= max_gain_db <= 200 }

templates:
    imports: from gnuradio import softfec
    make: |-
        softfec.agc_cc(${level}, ${window}, ${max_gain_db})

documentation: |-
    Gain control that settles within two windows of a change in level, and then holds. The output
    stays within 5 dB of the level. A window of 48 suits Wi-Fi at 20 MS/s; for the link, take 32
    symbols.

file_format: 1
