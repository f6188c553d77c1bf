id: softfec_adc_cc
label: ADC
category: '[SoftFEC]/Receiver Chain'
flags: [python]

parameters:
-   id: bits
    label: Bits
    dtype: int
    default: '12'
-   id: full_scale
    label: Full Scale
    dtype: real
    default: '1'

inputs:
-   label: in
    domain: stream
    dtype: complex

outputs:
-   label: out
    domain: stream
    dtype: complex

asserts:
- ${ 1 <= bits <= 23 }
- ${ full_scale > 0 }

templates:
    imports: from gnuradio import softfec
    make: |-
        softfec.adc_cc(${bits}, ${full_scale})

documentation: |-
    Rounds I and Q to 2^bits levels between minus and plus the full scale. A Function Probe can read
    clipped_samples.

file_format: 1
