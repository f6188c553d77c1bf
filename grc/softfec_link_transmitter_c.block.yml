id: softfec_link_transmitter_c
label: Link Transmitter
category: '[SoftFEC]/Link'
flags: [python]

parameters:
-   id: code
    label: Code
    dtype: raw
    default: '"wifi-1944-1/2"'
-   id: modulation
    label: Modulation
    dtype: enum
    default: qpsk
    options: [bpsk, qpsk, qam16, qam64, qam256, qam1024, qam4096]
    option_labels: [BPSK, QPSK, 16-QAM, 64-QAM, 256-QAM, 1024-QAM, 4096-QAM]
-   id: samples_per_symbol
    label: Samples/Symbol
    dtype: real
    default: '2'
-   id: other_codes
    label: Other Codes
    dtype: raw
    default: '[]'
    hide: part
-   id: gap
    label: Gap (samples)
    dtype: int
    default: '256'
    hide: part
-   id: amplitude
    label: RMS Amplitude
    dtype: real
    default: '0.25'
    hide: part
-   id: interleave
    label: Interleave
    dtype: bool
    default: 'False'
    options: ['False', 'True']
    option_labels: ['No', 'Yes']

inputs:
-   id: frames
    domain: message

outputs:
-   label: out
    domain: stream
    dtype: complex

asserts:
- ${ 1.4 <= samples_per_symbol <= 512 }
- ${ 0 <= gap <= 20000000 }
- ${ amplitude > 0 }

templates:
    imports: from gnuradio import softfec
    make: |-
        softfec.link_transmitter_c(${code}, '${modulation}', ${samples_per_symbol},
            other_codes=${other_codes}, gap=${gap}, amplitude=${amplitude},
            interleave=${interleave})

documentation: |-
    Sends each PDU as a burst with a header and a CRC, tagged "packet_len". Code is a quoted name
    (wifi-1944-1/2, gf256-128-64, conv-1/2, turbo and their kin), a quoted file, or an LDPC or
    non-binary code variable. The turbo code needs QPSK.
    The metadata keys code, modulation and amplitude override the settings. Interleave spreads the
    code bits over the whole burst, which gains in fading; that is version 2 of the burst.

file_format: 1
