#pragma once

#include "core/protocol/framer.h"
#include "core/protocol/switcher_codec.h"
#include "tests/fuzz/fuzz.h"

namespace rackpanel::fuzz {

inline QByteArrayList framesOf(const Codec &codec, const QByteArray &bytes, qsizetype chunk)
{
    constexpr qsizetype longestLine = 512;
    Framer framer(codec);
    QByteArrayList frames;
    QByteArray seen;
    for (qsizetype at = 0; at < bytes.size(); at += chunk) {
        for (const Framer::Piece &piece : framer.feed(bytes.mid(at, chunk))) {
            seen += piece.bytes;
            if (!piece.envelope)
                continue;
            require(piece.envelope->machine >= 1
                        && piece.envelope->machine <= codec.format().machines,
                    "a frame's machine can exist");
            frames << piece.bytes;
        }
    }
    require(framer.unfinishedSize()
                <= (codec.format().isText ? longestLine : codec.format().frameSize - 1),
            "little is kept");
    require(codec.format().isText || seen + framer.reset() == bytes, "every byte is handed on");
    return frames;
}

/// Checks what holds for every protocol.
inline QByteArrayList checkedFrames(const Codec &codec, const QByteArray &bytes)
{
    QByteArrayList frames = framesOf(codec, bytes, bytes.size());
    require(frames == framesOf(codec, bytes, 1 + bytes.size() % 9), "chunks do not matter");
    for (const QByteArray &frame : std::as_const(frames))
        require(!codec.describe(frame, Sender::Device).isEmpty()
                    && !codec.describe(frame, Sender::Host).isEmpty(),
                "a frame has a meaning");
    return frames;
}

} // namespace rackpanel::fuzz
