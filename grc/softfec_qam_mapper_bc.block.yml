id: softfec_qam_mapper_bc
label: QAM Mapper
category: '[SoftFEC]/Modem'
flags: [python]

parameters:
-   id: modulation
    label: Modulation
    dtype: enum
    default: qam16
    options: [bpsk, qpsk, qam16, qam64, qam256, qam1024, qam4096]
    option_labels: [BPSK, QPSK, 16-QAM, 64-QAM, 256-QAM, 1024-QAM, 4096-QAM]

inputs:
-   label: bits
    domain: stream
    dtype: byte

outputs:
-   label: symbols
    domain: stream
    dtype: complex

templates:
    imports: from gnuradio import softfec
    make: |-
        softfec.qam_mapper_bc('${modulation}')

documentation: |-
    Maps bits, one in each byte, to symbols with unit mean energy and the Gray labelling of 802.11.
    Zeros fill a symbol that is left open by a "frame_start" tag or the end of the stream.

file_format: 1
