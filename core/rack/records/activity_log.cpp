#include "core/rack/records/activity_log.h"

#include "core/base/text.h"
#include "core/model/log_entry.h"
#include "core/platform/file_system.h"
#include "core/storage/storage.h"

#include <QDir>

namespace rackpanel {
namespace {

/// If the disk hangs, lines beyond this number are not written to the file.
constexpr qsizetype maxUnwrittenLines = 20'000;

bool rotate(const QString &path)
{
    const QFileInfo previous(path + ".1");
    QDateTime end = previous.lastModified();
    const auto dated = [&] { return path + end.toUTC().toString(".yyyyMMdd-HHmmss"); };
    while (previous.exists() && QFileInfo::exists(dated()))
        end = end.addSecs(1);
    if (previous.exists() && !replaceFile(previous.filePath(), dated()))
        return false;
    const QDateTime oldest = QDateTime::currentDateTime().addDays(-ActivityLog::keptDays);
    const QString pattern = QFileInfo(path).fileName() + ".[0-9]*-*";
    for (int count = 0; const QFileInfo &old : previous.dir().entryInfoList(
                            {pattern}, QDir::Files, QDir::Name | QDir::Reversed)) {
        if (++count > ActivityLog::keptFiles || old.lastModified() < oldest)
            QFile::remove(old.filePath());
    }
    return static_cast<bool>(replaceFile(path, previous.filePath()));
}

bool appendToLog(const QString &path, const QByteArrayList &lines)
{
    QFile file(path);
    // On Windows a viewer can block the renaming, and each try then waits.
    bool mayRotate = true;
    for (const QByteArray &line : lines) {
        if (mayRotate && file.size() + line.size() > ActivityLog::maxFileBytes) {
            file.close();
            mayRotate = rotate(path);
        }
        if (!file.isOpen() && makeFolder(QFileInfo(path).path())) {
            const bool isNew = !file.exists();
            if (file.open(QIODevice::Append | QIODevice::Unbuffered) && isNew)
                adoptIntoFolder(path);
        }
        if (!file.isOpen() || file.write(line) != line.size())
            return false;
    }
    return true;
}

} // namespace

QString ActivityLog::pathFor(const QString &rackPath)
{
    return dataFileOf(rackPath, "logs", ".log");
}

ActivityLog::~ActivityLog()
{
    if (!m_unwritten.isEmpty())
        m_queue->run(std::bind_front(appendToLog, m_path, m_unwritten), [](bool) {});
}

void ActivityLog::writeTo(const QString &path, Disk &disk)
{
    m_path = path;
    m_queue = disk.createQueue(Disk::Use::Write);
}

void ActivityLog::add(const Activity &activity)
{
    if (m_entries.size() == Activity::kept)
        m_entries.pop_front();
    m_entries.push_back(activity);
    emit added(activity);
    if (m_queue && m_unwritten.size() < maxUnwrittenLines) {
        m_unwritten << LogEntry::of(activity).toLine().toUtf8() + '\n';
        m_writing.request();
    }
}

void ActivityLog::addFailure(const QString &text, const Requester &by)
{
    add({.kind = Activity::Kind::Failure, .text = text, .by = by});
}

void ActivityLog::write(const SharedTask::Done &done)
{
    m_queue->run(std::bind_front(appendToLog, m_path, std::exchange(m_unwritten, {})),
                 [this, done](bool written) {
                     if (!written && !std::exchange(m_complained, true))
                         addFailure(tr("Cannot write the log file %1. Check the disk and the "
                                       "folder's permissions.")
                                        .arg(m_path));
                     done({});
                 });
}

} // namespace rackpanel
