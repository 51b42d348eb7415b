#include "core/remote/videohub/hub_parser.h"

#include "core/base/text.h"

namespace rackpanel {

QList<HubBlock> HubParser::feed(QByteArrayView bytes)
{
    QList<HubBlock> blocks;
    for (const char byte : bytes)
        skipTelnet(byte, blocks);
    return blocks;
}

void HubParser::skipTelnet(char byte, QList<HubBlock> &blocks)
{
    constexpr quint8 escape = 0xFF;
    constexpr quint8 begins = 0xFA;
    constexpr quint8 ends = 0xF0;
    const auto code = static_cast<quint8>(byte);
    switch (const Telnet state = std::exchange(m_telnet, Telnet::Text)) {
    case Telnet::Text:
    case Telnet::AfterReturn:
        if (code == escape) {
            m_telnet = Telnet::Command;
            break;
        }
        // Telnet sends a bare carriage return as CR NUL.
        takeByte(state == Telnet::AfterReturn && byte == '\0' ? '\n' : byte, blocks);
        m_telnet = byte == '\r' ? Telnet::AfterReturn : Telnet::Text;
        break;
    case Telnet::Command:
        if (code < ends || code == escape) {
            // Not a Telnet command, so keep both bytes as part of the line.
            takeByte(static_cast<char>(escape), blocks);
            takeByte(byte, blocks);
        } else if (code >= begins) {
            m_telnet = code == begins ? Telnet::Negotiation : Telnet::Option;
        }
        break;
    case Telnet::Option:
        break;
    case Telnet::Negotiation:
        m_telnet = code == escape ? Telnet::NegotiationCommand : Telnet::Negotiation;
        break;
    case Telnet::NegotiationCommand:
        m_telnet = code == ends ? Telnet::Text : Telnet::Negotiation;
        break;
    }
}

void HubParser::takeByte(char byte, QList<HubBlock> &blocks)
{
    if (!m_violation.isEmpty())
        return;
    if (byte == '\n')
        takeLine(std::exchange(m_line, {}), blocks);
    else if (m_line.size() >= maxLineBytes + (byte == '\r' ? 1 : 0))
        m_violation = Text::tr("it sent a line of more than %1 bytes").arg(maxLineBytes);
    else
        m_line += byte;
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
