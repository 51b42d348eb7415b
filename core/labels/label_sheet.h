#pragma once

#include "core/config/rack_config.h"

namespace rackpanel {

/// The content of a label file, not yet checked against a rack.
struct LabelSheet
{
    struct Entry
    {
        int line = 0;
        /// Empty if the file names no device.
        std::optional<QString> device;
        LabelKind kind = LabelKind::Input;
        /// As written, and counted from 1.
        QString number;
        QString label;
    };

    /// A title, or the cells of a column that was not understood. They might name devices.
    struct ExtraText
    {
        int line = 0;
        QStringList texts;
    };

    QString file;
    QList<Entry> entries;
    QList<ExtraText> extraTexts;

    bool needsDevice() const
    {
        return std::ranges::any_of(entries, [](const Entry &entry) { return !entry.device; });
    }
};

/// One or more CSV tables, each under a header that says what its columns are.
Result<LabelSheet> readLabelTables(const QString &text, const QString &file);

} // namespace rackpanel
