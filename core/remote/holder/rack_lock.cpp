#include "core/remote/holder/rack_lock.h"

#include "core/remote/holder/private_folder.h"
#include "core/text.h"

#include <QCryptographicHash>
#include <QDir>

namespace rackpanel {

RackLock::RackLock(QString base) : m_base(std::move(base)), m_file(filePath())
{
    // A living holder is safe at any age, by the system's lock on the file. The age only frees a
    // file whose process number has been given to another program.
    m_file.setStaleLockTime(2000);
}

Result<std::unique_ptr<RackLock>> RackLock::forKey(const QString &key)
{
    const Result<QString> folder = privateFolder();
    if (!folder)
        return folder.error();
    const QByteArray hash =
        QCryptographicHash::hash(key.toUtf8(), QCryptographicHash::Sha256).toHex().left(24);
    return std::unique_ptr<RackLock>(new RackLock(*folder + '/' + hash));
}

Result<std::unique_ptr<RackLock>> RackLock::acquire(const QString &key)
{
    Result<std::unique_ptr<RackLock>> lock = forKey(key);
    if (!lock)
        return lock;
    // A one-shot rackctl takes no calls, and is done in a moment.
    const std::chrono::milliseconds wait(QFileInfo::exists((*lock)->socketPath()) ? 0 : 2500);
    const Result<bool> acquired = (*lock)->tryAcquire(wait);
    if (!acquired)
        return acquired.error();
    if (!*acquired)
        return Error{Text::tr("%1 is held by %2. A serial port has one owner: stop that program, "
                              "or work through it with rackctl.")
                         .arg(key, (*lock)->holder())};
    return lock;
}

Result<bool> RackLock::tryAcquire(std::chrono::milliseconds wait)
{
    if (m_file.tryLock(wait)) {
        // A killed holder's socket would make us look like a holder that is there to stay.
        QFile::remove(socketPath());
        return true;
    }
    if (m_file.error() == QLockFile::LockFailedError)
        return false;
    return Error{Text::tr("Cannot write the lock file %1.lock. Check that the disk is not full.")
                     .arg(m_base)};
}

bool RackLock::mend()
{
    if (!QFileInfo::exists(filePath())) {
        m_file.unlock();
        return privateFolder() && m_file.tryLock();
    }
    qint64 process = 0;
    return m_file.getLockInfo(&process, nullptr, nullptr)
           && process == QCoreApplication::applicationPid();
}

QString RackLock::holder() const
{
    qint64 process = 0;
    QString host;
    QString program;
    if (!m_file.getLockInfo(&process, &host, &program))
        return Text::tr("another program");
    return Text::tr("%1 (process %2)").arg(program, num(process));
}

} // namespace rackpanel
