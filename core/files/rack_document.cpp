#include "core/files/rack_document.h"

#include "core/files/file_watch.h"
#include "core/files/rack_file.h"
#include "core/files/storage.h"

#include <QDir>

namespace rackpanel {

Result<std::unique_ptr<RackDocument>> RackDocument::open(const QString &path, IfMissing ifMissing)
{
    auto document = std::make_unique<RackDocument>();
    document->m_path = QFileInfo(path).absoluteFilePath();
    if (ifMissing == IfMissing::Fail || QFileInfo::exists(path)) {
        if (const Result<> loaded = document->load(); !loaded)
            return loaded.error();
    }
    return document;
}

QString RackDocument::presetFolder() const
{
    return QFileInfo(m_path.isEmpty() ? defaultRackPath() : m_path).dir().filePath("presets");
}

Result<> RackDocument::load()
{
    const Result<QByteArray> bytes = readFile(m_path);
    if (!bytes)
        return bytes.error();
    if (*bytes == m_bytes)
        return {};
    Result<RackConfig> config = parseRack(*bytes, m_path);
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
    const QString trouble = QFileInfo::exists(m_path) ? load().error().text : QString();
    if (std::exchange(m_trouble, trouble) != trouble)
        emit troubleChanged();
}

void RackDocument::watch()
{
    if (!m_path.isEmpty())
        connect(new FileWatch([this] { return QStringList{m_path}; }, this), &FileWatch::changed,
                this, &RackDocument::refresh);
}

Result<> RackDocument::edit(const Edit &change)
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
    // The id is copied, since it may belong to the configuration that edit() reads anew.
    return edit([id, &change](RackConfig &config) -> Result<> {
        DeviceConfig *device = config.device(id);
        if (!device)
            return config.resolve(id).error();
        change(*device);
        return {};
    });
}

Result<> RackDocument::store(const RackConfig &config)
{
    // Reading it back ensures that we never write a file that we would refuse.
    const QByteArray bytes = toBytes(config);
    Result<RackConfig> checked = parseRack(bytes, m_path);
    if (!checked)
        return checked.error();
    if (!m_path.isEmpty()) {
        QFileInfo(m_path).dir().mkpath(".");
        if (Result<> written = writeFile(m_path, bytes); !written)
            return written;
    }
    m_bytes = bytes;
    m_config = std::move(*checked);
    emit changed();
    return {};
}

Result<QString> RackDocument::replaceUnreadable()
{
    const QFileInfo file(m_path);
    const QString kept = unusedPath(file.path(), file.completeBaseName() + " unreadable");
    if (QFile original(m_path); !original.copy(kept))
        return Error{tr("Cannot keep a copy of %1: %2. Nothing was changed.")
                         .arg(m_path, original.errorString())};
    if (const Result<> stored = store(m_config); !stored)
        return stored.error();
    refresh();
    return kept;
}

} // namespace rackpanel
