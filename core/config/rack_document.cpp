#include "core/config/rack_document.h"

#include "core/config/rack_file.h"
#include "core/config/room_versions.h"
#include "core/storage/file_watch.h"
#include "core/storage/storage.h"

#include <QDir>

namespace rackpanel {
namespace {

constexpr qsizetype maxWaitingEdits = 64;
constexpr int maxEditTries = 5;

/// A network drive that is not mounted leaves an empty folder, but for the schedule's record.
bool hasFolderGone(const QString &path)
{
    const QFileInfo file(path);
    return std::ranges::all_of(
        file.dir().entryList(QDir::AllEntries | QDir::NoDotAndDotDot),
        [&file](const QString &name) { return name.startsWith(file.fileName() + '.'); });
}

} // namespace

RackDocument::RackDocument(RackConfig config, Disk &disk)
    : m_disk(disk),
      m_content{std::move(config)},
      m_readQueue(disk.createQueue(Disk::Use::Read)),
      m_saveQueue(disk.createQueue(Disk::Use::Sync))
{
}

Result<std::unique_ptr<RackDocument>> RackDocument::open(const RackPath &path, IfMissing ifMissing,
                                                         Disk &disk)
{
    std::unique_ptr<RackDocument> document = openAsItIs(path, disk);
    if (ifMissing != IfMissing::StartEmpty && !QFileInfo::exists(path.file)) {
        document->m_trouble = readFile(path.file).error().text;
        if (ifMissing == IfMissing::UseLastGood && hasFolderGone(path.file))
            document->takeLastGood();
    }
    if (document->trouble().isEmpty() || !document->config().devices().isEmpty())
        return document;
    return Error{document->trouble()};
}

std::unique_ptr<RackDocument> RackDocument::openAsItIs(const RackPath &path, Disk &disk)
{
    auto document = std::make_unique<RackDocument>(RackConfig(), disk);
    document->m_path = path;
    document->m_content.config.file = path.file;
    document->takeIn(readContent(path.file, {}));
    if (!document->trouble().isEmpty())
        document->takeLastGood();
    return document;
}

void RackDocument::takeLastGood()
{
    const std::optional<RoomVersion> version = lastGoodVersion(path());
    const Result<QByteArray> bytes = version ? readFile(version->rackCopy) : Error{};
    if (const Result<RackConfig> config = bytes ? parseRack(*bytes, path()) : bytes.error())
        m_content = {*config};
}

QStringList RackDocument::presetFolders() const
{
    return (path().isEmpty() ? RackPath::of(defaultRackPath()) : m_path).presetFolders();
}

RackDocument::Found RackDocument::readContent(const QString &path, const Content &known)
{
    // A file that has gone from its folder is no trouble: the next edit writes it again.
    const QFileInfo file(path);
    if (!file.exists()
        && (known.config.devices().isEmpty() || (known.bytes && file.dir().exists())))
        return {};
    const Result<QByteArray> bytes = readFile(path);
    if (bytes && *bytes == known.bytes)
        return {};
    Result<RackConfig> config = bytes ? parseRack(*bytes, path) : bytes.error();
    if (!config)
        return config.error();
    return std::optional(Content{std::move(*config), *bytes});
}

void RackDocument::read(const Done &done)
{
    if (path().isEmpty()) {
        done({});
        return;
    }
    m_readQueue->run(std::bind_front(readContent, path(), m_content),
                     [this, done, saveCount = m_saveCount](Found found) {
                         if (saveCount == m_saveCount && saveCount % 2 == 0)
                             takeIn(std::move(found));
                         done({});
                     });
}

void RackDocument::takeIn(Found found)
{
    const QString trouble = found.error().text;
    const bool isTroubleNew = std::exchange(m_trouble, trouble) != trouble;
    if (std::optional<Content> content = found ? std::move(*found) : std::nullopt) {
        m_content = std::move(*content);
        emit changed();
    }
    if (isTroubleNew)
        emit troubleChanged();
}

void RackDocument::watch()
{
    if (path().isEmpty())
        return;
    connect(new FileWatch({path()}, this), &FileWatch::changed, this, [this] { refresh(); });
    if (m_path.named == path())
        return;
    const auto tell = [this, wasRepointed = std::make_shared<bool>()](bool isRepointed) {
        if (!std::exchange(*wasRepointed, isRepointed) && isRepointed)
            emit repointed();
    };
    connect(new FileWatch({m_path.named}, this), &FileWatch::changed, this, [this, tell] {
        m_readQueue->run([location = m_path] { return location.isRepointed(); }, tell);
    });
}

void RackDocument::edit(const RackEdit &change, const Done &saved)
{
    enqueue({change, saved});
}

void RackDocument::replaceUnreadable(const std::function<void(const Result<QString> &)> &done)
{
    using Kept = std::pair<Result<QString>, QByteArray>;
    const auto keep = [path = path()]() -> Kept {
        const Result<QByteArray> bytes = readFile(path);
        if (!bytes)
            return {bytes.error(), {}};
        if (parseRack(*bytes, path))
            return {Error{tr("The rack file can be read again, so it stays.")}, {}};
        return {keepCopyBeside(path, "unreadable"), *bytes};
    };
    m_saveQueue->run(keep, [this, done](const Kept &kept) {
        if (!kept.first) {
            done(kept.first);
            return;
        }
        enqueue({.change = [](RackConfig &) { return Result<>(); },
                 .saved = [done, kept](
                              const Result<> &saved) { done(saved ? kept.first : saved.error()); },
                 .replaces = kept.second});
    });
}

void RackDocument::enqueue(Edit edit)
{
    if (m_edits.size() >= maxWaitingEdits) {
        edit.saved(Error{tr("Too many edits are waiting for the disk. Nothing was changed.")});
        return;
    }
    m_edits << std::move(edit);
    if (m_edits.size() == 1)
        startEdit();
}

void RackDocument::startEdit()
{
    if (path().isEmpty())
        applyEdit();
    else
        refresh([this](const Result<> &) { applyEdit(); });
}

void RackDocument::applyEdit()
{
    const Edit edit = m_edits.first();
    if (!m_trouble.isEmpty() && !edit.replaces) {
        finishEdit(Error{
            tr("The rack file was changed outside and cannot be read, so it is left alone. %1")
                .arg(m_trouble)});
        return;
    }
    RackConfig edited = config();
    if (const Result<> applied = edit.change(edited); !applied) {
        finishEdit(applied);
        return;
    }
    const auto save = [path = path(), edited = std::move(edited),
                       before = edit.replaces ? edit.replaces : m_content.bytes]() -> Found {
        // Reading it back ensures that we never write a file that we would refuse.
        Result<RackConfig> checked = asSaved(edited);
        if (!checked)
            return checked.error();
        const QByteArray bytes = checked->source;
        if (!path.isEmpty()) {
            makeFolder(QFileInfo(path).path());
            const Result<bool> written = replaceIfUnchanged(path, before, bytes);
            if (!written || !*written)
                return written ? Found() : written.error();
        }
        return std::optional(Content{std::move(*checked), bytes});
    };
    const auto onSaved = [this](Found saved) {
        ++m_saveCount;
        if (!saved) {
            finishEdit(saved.error());
        } else if (saved->has_value()) {
            takeIn(std::move(saved));
            finishEdit({});
        } else if (++m_edits.first().tries < maxEditTries) {
            startEdit();
        } else {
            finishEdit(Error{tr("Others keep editing the rack file. Try again.")});
        }
    };
    ++m_saveCount;
    if (path().isEmpty())
        onSaved(save());
    else
        m_saveQueue->run(save, onSaved);
}

void RackDocument::finishEdit(const Result<> &result)
{
    const Done saved = m_edits.takeFirst().saved;
    const bool hasMore = !m_edits.isEmpty();
    saved(result);
    if (hasMore)
        startEdit();
    else if (!result)
        refresh(); // an outside edit may have been overlooked during the save
}

} // namespace rackpanel
