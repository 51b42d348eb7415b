#include "core/base/qr.h"
#include "core/base/text.h"

namespace rackpanel {

Result<QList<QBitArray>> qrCode(const QString &)
{
    return Error{
        Text::tr("There is no QR code, since this Rackpanel was built without libqrcodegencpp.")};
}

} // namespace rackpanel
