#include "core/seat/rack_lock.h"

#include "core/base/text.h"

#include <QCoreApplication>
#include <QCryptographicHash>
#include <QDeadlineTimer>
#include <QFileInfo>
#include <QLocalServer>
#include <QThread>

namespace rackpanel {
namespace {

/// The lines of the lock file.
enum NoteLine { ProcessLine, ProgramLine, HoldKindLine };

} // namespace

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
    for (const QDeadlineTimer patience(2500);; QThread::msleep(10)) {
        const Result<bool> acquired = (*lock)->tryAcquire();
        if (!acquired)
            return acquired.error();
        if (*acquired)
            return lock;
        if (patience.hasExpired() || !(*lock)->isHeldBriefly())
            return Error{Text::tr("%1 is held by %2. A serial port has one owner: stop that "
                                  "program, or work through it with rackctl.")
                             .arg(key, (*lock)->holder())};
    }
}

Result<bool> RackLock::tryAcquire(HoldKind holdKind)
{
    Result<bool> locked = m_file.tryLock();
    if (locked && *locked) {
        // A holder that was killed may have left its socket behind.
        QLocalServer::removeServer(socketName());
        setHoldKind(holdKind);
    }
    return locked;
}

void RackLock::setHoldKind(HoldKind holdKind)
{
    m_holdKind = holdKind;
    QStringList lines(HoldKindLine + 1);
    lines[ProcessLine] = num(QCoreApplication::applicationPid());
    lines[ProgramLine] = QFileInfo(QCoreApplication::applicationFilePath()).baseName();
    lines[HoldKindLine] = holdKind == HoldKind::Brief ? "brief" : "";
    m_file.setNote(lines.join('\n').toUtf8());
}

bool RackLock::recreateFile()
{
    if (m_file.isOurs())
        return true;
    const Result<bool> locked = privateFolder() ? tryAcquire(m_holdKind) : false;
    return locked && *locked;
}

QString RackLock::holderProgram() const
{
    return QString::fromUtf8(m_file.note().split('\n').value(ProgramLine));
}

QString RackLock::holder() const
{
    const QStringList lines = QString::fromUtf8(m_file.note()).split('\n');
    return lines.size() > ProgramLine
               ? Text::tr("%1 (process %2)").arg(lines[ProgramLine], lines[ProcessLine])
               : Text::tr("another program");
}

bool RackLock::isHeldBriefly() const
{
    // A holder without a socket is starting or exiting.
    return m_file.note().split('\n').value(HoldKindLine) == "brief" || !hasSocket();
}

} // namespace rackpanel
