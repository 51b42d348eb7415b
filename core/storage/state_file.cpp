#include "core/storage/state_file.h"

#include "core/storage/journal.h"
#include "core/storage/storage.h"

#include <QFileInfo>
#include <QJsonDocument>

namespace rackpanel {
namespace {

constexpr Duration saveRetryPause = 5s;
constexpr QLatin1String draftSuffix(".new");

QByteArray bytesOfState(const StateFile::Content &content)
{
    return QJsonDocument(content()).toJson(QJsonDocument::Compact);
}

Result<> writeDraft(const QString &path, const StateFile::Content &content)
{
    Result<> written = writeUnsynced(path, bytesOfState(content));
    // An old draft would hide a newer file.
    if (!written)
        QFile::remove(path);
    return written;
}

Result<> writeSynced(const QString &path, const QString &model, const StateFile::Content &content)
{
    makeDataFolderFor(path);
    Result<> written = writeFile(path, bytesOfState(content));
    if (written && QFileInfo::exists(model))
        QFile::setPermissions(path, QFile::permissions(model) | QFile::WriteOwner);
    return written;
}

} // namespace

StateFile::StateFile(QString path, Disk &disk, Clock &clock, QString model)
    : m_path(std::move(path)),
      m_model(std::move(model)),
      m_retry(clock.createTimer([this] { save(m_content); })),
      m_writeQueue(disk.createQueue(Disk::Use::Write)),
      m_syncQueue(disk.createQueue(Disk::Use::Sync))
{
}

StateFile::~StateFile()
{
    const auto ignore = [](const Result<> &) {};
    if (m_hasFailed || m_writing.isRequested())
        m_writeQueue->run(std::bind_front(writeDraft, draftPath(), m_content), ignore);
    if (m_hasFailed || m_syncing.isRequested())
        m_syncQueue->run(std::bind_front(writeSynced, m_path, m_model, m_content), ignore);
}

std::optional<QJsonObject> StateFile::read(const QString &path)
{
    if (path.isEmpty())
        return std::nullopt;
    // A power cut may have left the draft empty.
    if (const QJsonObject draft = readJsonFile(path + draftSuffix).object(); !draft.isEmpty())
        return draft;
    return QFileInfo::exists(path) ? std::optional(readJsonFile(path).object()) : std::nullopt;
}

QList<FileEdit> StateFile::editsFor(const QString &path, const QJsonObject &content)
{
    const FileImage image(QJsonDocument(content).toJson(QJsonDocument::Compact));
    QList<FileEdit> edits{{path, digestOfFile(path), image}};
    if (const QString draft = path + draftSuffix; QFileInfo::exists(draft))
        edits.append({draft, digestOfFile(draft)});
    return edits;
}

QString StateFile::draftPath() const
{
    return m_path + draftSuffix;
}

void StateFile::save(Content content, const SharedTask::Done &synced,
                     const SharedTask::Done &written)
{
    saveDraft(std::move(content), written);
    syncDraft(synced);
}

void StateFile::saveDraft(Content content, const SharedTask::Done &written)
{
    m_content = std::move(content);
    m_writing.request(written);
}

void StateFile::write(const SharedTask::Done &done)
{
    if (m_path.isEmpty())
        done({});
    else
        m_writeQueue->run(std::bind_front(writeDraft, draftPath(), m_content), done);
}

void StateFile::sync(const SharedTask::Done &done)
{
    if (m_path.isEmpty()) {
        done({});
        return;
    }
    m_syncQueue->run(std::bind_front(writeSynced, m_path, m_model, m_content),
                     [this, done](const Result<> &result) {
                         m_hasFailed = !result;
                         if (m_hasFailed)
                             m_retry->start(saveRetryPause);
                         else if (!m_syncing.isRequested() && !m_writing.isRequested())
                             m_writeQueue->run(
                                 [draft = draftPath()] { return QFile::remove(draft); },
                                 [](bool) {});
                         done(result);
                     });
}

} // namespace rackpanel
