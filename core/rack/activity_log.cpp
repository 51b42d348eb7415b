#include "core/rack/activity_log.h"

#include "core/files/file_system.h"
#include "core/files/storage.h"
#include "core/text.h"

#include <QDir>

namespace rackpanel {

QString Activity::toText() const
{
    return printable(time.toString("yyyy-MM-dd HH:mm:ss.zzz") + "  " + text
                     + (by.isEmpty() ? QString() : "  [" + by + ']'));
}

QString ActivityLog::pathFor(const QString &rackPath)
{
    return dataFileOf(rackPath, "logs", ".log");
}

void ActivityLog::add(const Activity &activity)
{
    if (m_entries.size() == Activity::kept)
        m_entries.pop_front();
    m_entries.push_back(activity);
    emit added(activity);
    if (!path().isEmpty())
        append(activity);
}

void ActivityLog::append(const Activity &activity)
{
    const QByteArray line = activity.toText().toUtf8() + '\n';
    if (m_file.size() + line.size() > maxFileBytes) {
        m_file.close();
        QFile::remove(path() + ".1");
        QFile::rename(path(), path() + ".1");
    }
    if (!m_file.isOpen() && makeFolder(QFileInfo(m_file).path())) {
        const bool isNew = !m_file.exists();
        if (m_file.open(QIODevice::Append | QIODevice::Unbuffered) && isNew)
            adoptIntoFolder(path());
    }
    const bool written = m_file.isOpen() && m_file.write(line) == line.size();
    if (!written && !std::exchange(m_complained, true))
        add({.kind = Activity::Kind::Failure,
             .text =
                 tr("Cannot write the log file %1. Check the disk and the folder's permissions.")
                     .arg(path())});
}

} // namespace rackpanel
