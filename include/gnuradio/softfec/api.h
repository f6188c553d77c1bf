// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/attributes.h>

#ifdef gnuradio_softfec_EXPORTS
#define SOFTFEC_API __GR_ATTR_EXPORT
#else
#define SOFTFEC_API __GR_ATTR_IMPORT
#endif
