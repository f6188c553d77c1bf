id: softfec_qam_demapper_cf
label: QAM LLR Demapper
category: '[SoftFEC]/Modem'
flags: [python]

parameters:
-   id: modulation
    label: Modulation
    dtype: enum
    default: qam16
    options: [bpsk, qpsk, qam16, qam64, qam256, qam1024, qam4096]
    option_labels: [BPSK, QPSK, 16-QAM, 64-QAM, 256-QAM, 1024-QAM, 4096-QAM]
-   id: noise_variance
    label: Noise Variance
    dtype: real
    default: '0.1'
-   id: method
    label: Method
    dtype: enum
    default: max-log
    options: [max-log, exact]
    option_labels: [Max-log, Exact]

inputs:
-   label: symbols
    domain: stream
    dtype: complex
-   label: gains
    domain: stream
    dtype: complex
    optional: true
-   id: noise_variance
    domain: message
    optional: true

outputs:
-   label: soft
    domain: stream
    dtype: float

asserts:
- ${ noise_variance > 0 }

templates:
    imports: from gnuradio import softfec
    make: |-
        softfec.qam_demapper_cf('${modulation}', ${noise_variance}, '${method}')
    callbacks:
    - set_noise_variance(${noise_variance})

documentation: |-
    Gives ln P(1)/P(0) for each bit. The variance is that of the complex noise; a tag or message
    named "noise_variance" changes it. The optional input has each symbol's channel gain.

file_format: 1
