#include "core/platform/lock_file.h"

#include <QFile>

namespace rackpanel {

QByteArray LockFile::note() const
{
    QFile file(m_path);
    return file.open(QIODevice::ReadOnly) ? file.read(1024) : QByteArray();
}

} // namespace rackpanel
