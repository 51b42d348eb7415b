#include "core/protocol/framer.h"

namespace rackpanel {

QList<Framer::Piece> Framer::feed(QByteArrayView bytes)
{
    m_rest.append(bytes);
    QList<Piece> pieces;
    qsizetype at = 0;
    while (at < m_rest.size()) {
        const Cut cut = m_codec->cut(QByteArrayView(m_rest).sliced(at));
        if (cut.size == 0)
            break;
        if (!cut.isFiller) {
            if (cut.envelope || pieces.isEmpty() || pieces.last().envelope)
                pieces.append({.envelope = cut.envelope});
            pieces.last().bytes.append(m_rest.sliced(at, cut.size));
        }
        at += cut.size;
    }
    m_rest = m_rest.mid(at);
    return pieces;
}

} // namespace rackpanel
