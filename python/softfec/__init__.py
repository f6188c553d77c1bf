# SPDX-License-Identifier: GPL-3.0-or-later
"""Soft-decision decoding for GNU Radio.

Bits take a byte each. A soft bit is ln P(1)/P(0): positive means 1.
"""

from ._native import (
    __version__,
    adc,
    agc,
    conv_code,
    conv_decoder,
    conv_encoder,
    demapper,
    instruction_set_in_use,
    instruction_sets,
    ldpc_code,
    ldpc_decoder,
    ldpc_encoder,
    link_code,
    link_transmitter,
    mapper,
    msdd_transmitter,
    nonbinary_code,
    nonbinary_decoder,
    nonbinary_encoder,
    pcap_writer,
    qam_demapper,
    qam_mapper,
    search_checks,
    symbol_demapper,
    turbo_code,
    turbo_decoder,
    turbo_encoder,
    with_fcs,
    wlan_mode,
    wlan_transmitter,
)
from .blocks.cc_drop_ins import cc_decoder, cc_encoder_make
from .blocks.ccsds import ccsds_receiver, ccsds_receiver_c, ccsds_transmitter, ccsds_transmitter_c
from .blocks.channels import channel, channel_cc
from .blocks.coding import (
    decoder_bb,
    decoder_fb,
    decoder_fecapi,
    decoder_pdu,
    encoder_bb,
    encoder_fecapi,
    encoder_pdu,
    packet_decoder,
    packet_encoder,
)
from .blocks.conv import (
    conv_decoder_fb,
    conv_decoder_fecapi,
    conv_decoder_pdu,
    conv_encoder_bb,
    conv_encoder_fecapi,
    conv_encoder_pdu,
)
from .blocks.dvbs2 import dvbs2_receiver, dvbs2_receiver_c, dvbs2_transmitter, dvbs2_transmitter_c
from .blocks.frame_errors import frame_error_meter
from .blocks.front_end import adc_cc, agc_cc, down_converter_cc, rf_front_end, rf_front_end_cc
from .blocks.ldpc import (
    ldpc_decoder_fb,
    ldpc_decoder_fecapi,
    ldpc_decoder_pdu,
    ldpc_encoder_bb,
    ldpc_encoder_fecapi,
    ldpc_encoder_pdu,
)
from .blocks.link import (
    link_decoder,
    link_demapper,
    link_receiver,
    link_receiver_c,
    link_synchroniser_c,
    link_transmitter_c,
    matched_filter_cc,
)
from .blocks.modem import demapper_cf, mapper_bc, qam_demapper_cf, qam_mapper_bc, symbol_demapper_cf
from .blocks.nonbinary import (
    nonbinary_decoder_fb,
    nonbinary_decoder_fecapi,
    nonbinary_decoder_pdu,
    nonbinary_encoder_bb,
    nonbinary_encoder_fecapi,
    nonbinary_encoder_pdu,
)
from .blocks.sinks import data_sink, json_sink, pcap_sink
from .blocks.turbo import (
    msdd_receiver,
    msdd_receiver_cb,
    msdd_receiver_pdu,
    msdd_transmitter_bc,
    msdd_transmitter_pdu,
    turbo_decoder_fb,
    turbo_decoder_fecapi,
    turbo_decoder_pdu,
    turbo_encoder_bb,
    turbo_encoder_fecapi,
    turbo_encoder_pdu,
)
from .blocks.wlan import wlan_receiver, wlan_receiver_c, wlan_transmitter_c
from .codes import code, decoder, encoder, harq_decoder
from .io.iq_input import iq_file_source
from .io.iq_output import iq_file_sink
from .simulation.check_picking import pick_checks
from .simulation.simulate import simulate
