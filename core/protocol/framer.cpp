#include "core/protocol/framer.h"

namespace rackpanel {

QList<Framer::Piece> Framer::feed(QByteArrayView bytes)
{
    m_rest.append(bytes);
    const qsizetype size = m_codec->format().frameSize;
    QList<Piece> pieces;
    qsizetype at = 0;
    while (m_rest.size() - at >= size) {
        const QByteArrayView window = QByteArrayView(m_rest).sliced(at, size);
        if (const std::optional<Envelope> envelope = m_codec->inspect(window)) {
            pieces.append({window.toByteArray(), envelope});
            at += size;
            continue;
        }
        // Slide one byte only: the next frame may start inside the window that failed.
        if (pieces.isEmpty() || pieces.last().envelope)
            pieces.append(Piece{});
        pieces.last().bytes.append(m_rest.at(at++));
    }
    m_rest = m_rest.mid(at);
    return pieces;
}

} // namespace rackpanel
