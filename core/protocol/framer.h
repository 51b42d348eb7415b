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
    qsizetype unfinishedSize() const { return m_rest.size(); }
    /// Returns the unfinished frame that is given up.
    QByteArray reset() { return std::exchange(m_rest, {}); }

private:
    const Codec *m_codec;
    QByteArray m_rest;
};

} // namespace rackpanel
