id: softfec_packet_encoder
label: Packet Encoder
category: '[SoftFEC]/Codes'
flags: [python, cpp]

parameters:
-   id: code
    label: Code
    dtype: raw
    default: '"wifi-648-1/2"'

inputs:
-   id: in
    domain: message

outputs:
-   id: out
    domain: message
    optional: true
-   id: failed
    domain: message
    optional: true

templates:
    imports: from gnuradio import softfec
    make: softfec.packet_encoder(${code})

cpp_templates:
    includes: ['#include <gnuradio/softfec/blocks/pdu_coding.h>']
    declarations: softfec::pdu_coder::sptr ${id};
    make: |-
        <% import json %>\
        this->${id} = softfec::pdu_coder::make_packet_encoder(${code});
    translations:
        "'": '"'
    link: ['gnuradio::gnuradio-softfec']
    packages: ['gnuradio-softfec']

documentation: |-
    Sends a PDU of up to 65535 bytes through the code, with its length and a CRC-32. A bit in each
    byte comes out. The last codeword is shortened, not padded.

    A bad PDU goes to the port "failed", with the entry "error".

file_format: 1
