#pragma once

#include "core/base/result.h"

#include <QByteArrayList>

namespace rackpanel {

struct HubBlock
{
    /// In capitals, without its colon.
    QByteArray header;
    QByteArrayList lines;
};

/// Cuts a Videohub client's bytes into blocks, in any chunking.
class HubParser
{
public:
    static constexpr qsizetype maxLineBytes = 1024;
    static constexpr qsizetype maxBlockBytes = 256 * 1024;

    /// Returns the blocks that these bytes complete. After a violation it returns no more.
    QList<HubBlock> feed(QByteArrayView bytes);
    /// Why the client must be dropped; empty if there is no reason.
    const QString &violation() const { return m_violation; }

private:
    enum class Telnet { Text, AfterReturn, Command, Option, Negotiation, NegotiationCommand };

    /// Strips Telnet option negotiation, which PuTTY and telnet send and which needs no answer.
    void skipTelnet(char byte, QList<HubBlock> &blocks);
    void takeByte(char byte, QList<HubBlock> &blocks);
    void takeLine(const QByteArray &line, QList<HubBlock> &blocks);

    Telnet m_telnet = Telnet::Text;
    QByteArray m_line;
    std::optional<HubBlock> m_block;
    qsizetype m_blockBytes = 0;
    QString m_violation;
};

} // namespace rackpanel
