#include "core/seat/client/ticket.h"

#include "core/base/stall_watch.h"
#include "core/platform/system_clock.h"

#include <QCoreApplication>
#include <QDir>

namespace rackpanel {
namespace {

constexpr auto ticketPulse = 250ms;

QByteArray nowAsText()
{
    return QByteArray::number(systemClock().now().count()).rightJustified(20, '0');
}

} // namespace

Ticket::Ticket(const QString &prefix)
    : m_prefix(prefix),
      m_file(prefix + nowAsText() + '-' + QString::number(QCoreApplication::applicationPid()))
{
    beat();
    m_pulse.callOnTimeout([this] { beat(); });
    m_pulse.start(ticketPulse);
}

void Ticket::beat()
{
    // If the file cannot be created, the call still runs, but without a place in the queue.
    if (const Result<bool> locked = m_file.tryLock(); locked && *locked)
        m_file.setNote(nowAsText());
}

Ticket::Turn Ticket::turn() const
{
    const QFileInfo prefix(m_prefix);
    Turn turn = Turn::Now;
    for (const QString &name :
         prefix.dir().entryList({prefix.fileName() + "*[0-9]"}, QDir::Files)) {
        const LockFile other(prefix.dir().filePath(name));
        if (other.path() >= m_file.path())
            continue;
        const qint64 madeAt = other.path().mid(m_prefix.size()).section('-', 0, 0).toLongLong();
        const qint64 beatAt = other.note().toLongLong();
        const Duration silence = systemClock().now() - Duration(std::max(madeAt, beatAt));
        // A new ticket is not tested for its lock, since that could keep its process from taking
        // it.
        if (beatAt == 0 && silence < ticketPulse)
            return Turn::NotYet;
        if (!other.isLocked()) {
            // The ticket's process has died.
            QFile::remove(other.path());
        } else if (silence < StallWatch::limit + 2 * ticketPulse) {
            return Turn::NotYet;
        } else {
            // The ticket's process is frozen, and will drop its own call when it resumes.
            turn = Turn::PastFrozen;
        }
    }
    return turn;
}

} // namespace rackpanel
