#include "core/remote/videohub/hub_parser.h"

#include "core/text.h"

namespace rackpanel {

QList<HubBlock> HubParser::feed(QByteArrayView bytes)
{
    QList<HubBlock> blocks;
    for (const char byte : bytes) {
        if (!m_violation.isEmpty())
            break;
        if (byte == '\n')
            takeLine(std::exchange(m_line, {}), blocks);
        else if (m_line.size() >= maxLineBytes + (byte == '\r' ? 1 : 0))
            m_violation = Text::tr("it sent a line of more than %1 bytes").arg(maxLineBytes);
        else
            m_line += byte;
    }
    return blocks;
}

void HubParser::takeLine(const QByteArray &line, QList<HubBlock> &blocks)
{
    const QByteArray text = line.trimmed();
    m_blockBytes += line.size() + 1;
    if (text.isEmpty()) {
        if (m_block)
            blocks << *std::exchange(m_block, std::nullopt);
        m_blockBytes = 0;
    } else if (m_blockBytes > maxBlockBytes) {
        m_violation = Text::tr("it sent a block of more than %1 KiB").arg(maxBlockBytes / 1024);
    } else if (m_block) {
        m_block->lines << text;
    } else if (text.toUpper().contains(" HTTP/")) {
        // Any web page can make a browser post a routing block here, as a request's body.
        m_violation = Text::tr("it sent an HTTP request");
    } else if (text.endsWith(':')) {
        m_block = HubBlock{text.chopped(1).trimmed().toUpper()};
    } else {
        // Only PING is known to come without its colon.
        m_block = HubBlock{text.toUpper() == "PING" ? "PING" : ""};
    }
}

} // namespace rackpanel
