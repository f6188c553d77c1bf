id: softfec_symbol_demapper_cf
label: QAM Symbol Demapper
category: '[SoftFEC]/Modem'
flags: [python]

parameters:
-   id: modulation
    label: Modulation
    dtype: enum
    default: qam64
    options: [qpsk, qam16, qam64, qam256]
    option_labels: [QPSK, 16-QAM, 64-QAM, 256-QAM]
-   id: noise_variance
    label: Noise Variance
    dtype: real
    default: '0.1'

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
-   label: likelihoods
    domain: stream
    dtype: float

asserts:
- ${ noise_variance > 0 }

templates:
    imports: from gnuradio import softfec
    make: |-
        softfec.symbol_demapper_cf('${modulation}', ${noise_variance})
    callbacks:
    - set_noise_variance(${noise_variance})

documentation: |-
    Gives the log-likelihood of every point, for a Non-binary LDPC Decoder whose field has as many
    elements. The variance is that of the complex noise; a tag or message named "noise_variance"
    changes it. The optional input has each symbol's channel gain.

file_format: 1
