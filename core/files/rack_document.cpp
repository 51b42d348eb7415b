#include "core/files/rack_document.h"

#include "core/files/file_watch.h"
#include "core/files/rack_file.h"
#include "core/files/storage.h"

#include <QDir>

namespace rackpanel {

Result<std::unique_ptr<RackDocument>> RackDocument::open(const RackPath &path, IfMissing ifMissing)
{
    auto document = std::make_unique<RackDocument>();
    document->m_path = path;
    if (ifMissing == IfMissing::Fail || QFileInfo::exists(path.file)) {
        if (const Result<> loaded = document->load(); !loaded)
            return loaded.error();
    }
    return document;
}

QStringList RackDocument::presetFolders() const
{
    return (path().isEmpty() ? RackPath::of(defaultRackPath()) : m_path).presetFolders();
}

Result<> RackDocument::load()
{
    const Result<QByteArray> bytes = readFile(path());
    if (!bytes)
        return bytes.error();
    if (*bytes == m_bytes)
        return {};
    Result<RackConfig> config = parseRack(*bytes, path());
    if (!config)
        return config.error();
    m_bytes = *bytes;
    m_config = std::move(*config);
    emit changed();
    return {};
}

void RackDocument::refresh()
{
    // A file that has gone is no reason to drop the devices; the next edit writes it again.
    const QString trouble = QFileInfo::exists(path()) ? load().error().text : QString();
    if (std::exchange(m_trouble, trouble) != trouble)
        emit troubleChanged();
}

void RackDocument::watch()
{
    if (path().isEmpty())
        return;
    connect(new FileWatch({path()}, this), &FileWatch::changed, this, &RackDocument::refresh);
    if (m_path.named == path())
        return;
    connect(new FileWatch({m_path.named}, this), &FileWatch::changed, this,
            [this, wasRepointed = false]() mutable {
                if (!std::exchange(wasRepointed, m_path.isRepointed()) && wasRepointed)
                    emit repointed();
            });
}

Result<> RackDocument::edit(const RackEdit &change)
{
    refresh();
    if (!m_trouble.isEmpty())
        return Error{
            tr("The rack file was changed outside and cannot be read, so it is left alone. %1")
                .arg(m_trouble)};
    RackConfig config = m_config;
    if (Result<> applied = change(config); !applied)
        return applied;
    return store(config);
}

Result<> RackDocument::editDevice(const QString &id,
                                  const std::function<void(DeviceConfig &)> &change)
{
    return edit(deviceEdit(id, change));
}

Result<> RackDocument::store(const RackConfig &config)
{
    // Reading it back ensures that we never write a file that we would refuse.
    const QByteArray bytes = toBytes(config);
    Result<RackConfig> checked = parseRack(bytes, path());
    if (!checked)
        return checked.error();
    if (!path().isEmpty()) {
        makeFolder(QFileInfo(path()).path());
        if (Result<> written = writeFile(path(), bytes); !written)
            return written;
    }
    m_bytes = bytes;
    m_config = std::move(*checked);
    emit changed();
    return {};
}

Result<QString> RackDocument::replaceUnreadable()
{
    Result<QString> kept = keepCopyBeside(path(), "unreadable");
    if (!kept)
        return kept;
    if (const Result<> stored = store(m_config); !stored)
        return stored.error();
    refresh();
    return kept;
}

} // namespace rackpanel
