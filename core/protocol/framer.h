#pragma once

#include "core/protocol/codec.h"

#include <QList>

namespace rackpanel {

/// Cuts a byte stream, in any chunking, into frames. It never goes by gaps in time, because USB
/// adapters hold bytes back, and it keeps less than one frame between calls.
class Framer
{
public:
    struct Piece
    {
        QByteArray bytes;
        std::optional<Envelope> envelope; ///< empty for bytes that belong to no frame
    };

    explicit Framer(const Codec &codec) : m_codec(&codec) {}

    QList<Piece> feed(QByteArrayView bytes);
    void reset() { m_rest.clear(); }

private:
    const Codec *m_codec;
    QByteArray m_rest;
};

} // namespace rackpanel
