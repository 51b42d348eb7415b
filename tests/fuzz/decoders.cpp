#include "core/protocol/framer.h"
#include "core/protocol/k8090_codec.h"
#include "core/protocol/switcher_codec.h"
#include "tests/fuzz/fuzz.h"

namespace rackpanel::fuzz {
namespace {

QByteArrayList framesOf(const Codec &codec, const QByteArray &bytes, qsizetype chunk)
{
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
    require(bytes.startsWith(seen) && bytes.size() - seen.size() < codec.format().frameSize,
            "all but an unfinished frame is handed on");
    return frames;
}

void checkFrame(const Codec &codec, const QByteArray &frame)
{
    require(!codec.describe(frame, Sender::Device).isEmpty()
                && !codec.describe(frame, Sender::Host).isEmpty(),
            "a frame has a meaning");
    if (const auto *switcher = dynamic_cast<const SwitcherCodec *>(&codec)) {
        const std::optional<SwitcherMessage> message = switcher->decode(frame);
        require(message && message->input >= 0 && message->output >= 0, "a frame decodes");
    } else {
        const std::optional<k8090::Packet> packet = k8090::decode(frame);
        require(packet && k8090::encode(*packet) == frame, "a packet encodes as it came");
    }
}

} // namespace

void check(const QByteArray &bytes)
{
    const std::array<const Codec *, 4> codecs{&vs808Codec(), &vs1202Codec(), &bc2081Codec(),
                                              &k8090::codec()};
    for (const Codec *codec : codecs) {
        const QByteArrayList frames = framesOf(*codec, bytes, bytes.size());
        require(frames == framesOf(*codec, bytes, 1 + bytes.size() % 9), "chunks do not matter");
        for (const QByteArray &frame : frames)
            checkFrame(*codec, frame);
    }
}

} // namespace rackpanel::fuzz
