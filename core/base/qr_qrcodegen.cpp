#include "core/base/qr.h"
#include "core/base/text.h"

#include <qrcodegen.hpp>

namespace rackpanel {

Result<QList<QBitArray>> qrCode(const QString &text)
{
    using qrcodegen::QrCode;
    constexpr int quietZone = 4;
    // The library throws if the text is too long, and phones fail to scan well below that.
    if (text.toUtf8().size() > 1000)
        return Error{Text::tr("The link is too long for a QR code.")};
    const QrCode code = QrCode::encodeText(text.toUtf8().constData(), QrCode::Ecc::MEDIUM);
    const int size = code.getSize() + 2 * quietZone;
    QList<QBitArray> rows(size, QBitArray(size));
    for (int y = 0; y < size; ++y) {
        for (int x = 0; x < size; ++x)
            rows[y].setBit(x, code.getModule(x - quietZone, y - quietZone));
    }
    return rows;
}

} // namespace rackpanel
