#include "core/seat/client/ticket.h"

#include "core/base/stall_watch.h"

#include <QCoreApplication>
#include <QDir>

#include <sys/file.h>

namespace rackpanel {
namespace {

constexpr auto ticketPulse = 250ms;

QByteArray nowAsText()
{
    return QByteArray::number(Clock::system().now().count()).rightJustified(20, '0');
}

} // namespace

Ticket::Ticket(const QString &prefix)
    : m_prefix(prefix),
      m_path(prefix + nowAsText() + '-' + QString::number(QCoreApplication::applicationPid())),
      m_file(m_path + ".new")
{
    // On a full disk the call still runs, only without a place.
    if (!m_file.open(QIODevice::WriteOnly | QIODevice::Unbuffered))
        return;
    // The system's lock shows that we live, so the file takes its name only once it has that.
    ::flock(m_file.handle(), LOCK_EX);
    beat();
    std::rename(QFile::encodeName(m_file.fileName()), QFile::encodeName(m_path));
    m_pulse.callOnTimeout([this] { beat(); });
    m_pulse.start(ticketPulse);
}

Ticket::~Ticket()
{
    QFile::remove(m_path);
}

void Ticket::beat()
{
    m_file.seek(0);
    m_file.write(nowAsText());
}

Ticket::Turn Ticket::turn() const
{
    const QFileInfo prefix(m_prefix);
    Turn turn = Turn::Now;
    for (const QString &name :
         prefix.dir().entryList({prefix.fileName() + "*[0-9]"}, QDir::Files)) {
        QFile other(prefix.dir().filePath(name));
        if (other.fileName() >= m_path || !other.open(QIODevice::ReadOnly))
            continue;
        if (::flock(other.handle(), LOCK_SH | LOCK_NB) == 0) {
            other.remove();
            continue;
        }
        // Past this limit, that process drops its own call when it runs again.
        const Duration silence = Clock::system().now() - Duration(other.readAll().toLongLong());
        if (silence < StallWatch::limit + 2 * ticketPulse)
            return Turn::NotYet;
        turn = Turn::PastFrozen;
    }
    return turn;
}

} // namespace rackpanel
