#include "tests/fuzz/frames.h"

namespace rackpanel::fuzz {

void check(const QByteArray &bytes)
{
    using Kind = SwitcherMessage::Kind;
    const SwitcherCodec &codec = protocol2000Codec();
    for (const QByteArray &frame : checkedFrames(codec, bytes)) {
        const SwitcherMessage message = codec.decode(frame).value();
        require(message.kind != Kind::Name || !message.text.isEmpty(), "a name has text");
        if (message.kind == Kind::Route || message.kind == Kind::RouteAll)
            require(codec.encode(message).sliced(1, 2) == frame.sliced(1, 2),
                    "a route encodes as it came");
    }
}

} // namespace rackpanel::fuzz
