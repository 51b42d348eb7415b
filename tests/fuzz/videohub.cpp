#include "core/remote/videohub/hub_parser.h"
#include "tests/fuzz/fuzz.h"

namespace rackpanel::fuzz {

void check(const QByteArray &bytes)
{
    HubParser whole;
    HubParser piecemeal;
    const QList<HubBlock> blocks = whole.feed(bytes);
    QList<HubBlock> others;
    const qsizetype chunk = 1 + bytes.size() % 7;
    for (qsizetype at = 0; at < bytes.size(); at += chunk)
        others += piecemeal.feed(bytes.mid(at, chunk));
    const auto isSame = [](const HubBlock &a, const HubBlock &b) {
        return a.header == b.header && a.lines == b.lines;
    };
    require(std::ranges::equal(blocks, others, isSame)
                && whole.violation() == piecemeal.violation(),
            "chunks do not matter");
    for (const HubBlock &block : blocks) {
        for (const QByteArray &line : block.lines)
            require(!line.isEmpty() && line.size() <= HubParser::maxLineBytes
                        && !line.contains('\n'),
                    "a line is within the limits");
    }
    require(HubParser().feed("POST / HTTP/1.1\r\n" + bytes).isEmpty(), "HTTP yields no block");
}

} // namespace rackpanel::fuzz
