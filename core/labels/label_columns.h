#pragma once

#include "core/config/rack_config.h"

namespace rackpanel {

/// "input", "in", "Sources" and the like.
std::optional<LabelKind> parseLabelKind(const QString &word);

/// Where the parts of a label are in the rows under one header. -1 is no column.
struct LabelColumns
{
    /// One list of labels. A table has several if inputs and outputs stand side by side.
    struct Series
    {
        /// Empty if a column gives the kind for each row.
        std::optional<LabelKind> kind;
        qsizetype number = -1;
        qsizetype label = -1;
        /// Overrides `label`, unless its cell is empty.
        qsizetype newLabel = -1;
    };

    QStringList names;
    qsizetype device = -1;
    qsizetype kind = -1;
    QList<Series> series;
    /// The columns whose names are not recognised.
    QList<qsizetype> others;

    /// Whether the row has the four columns of Rackpanel's own files. No other names count
    /// then, except "new label".
    static bool isOwnHeader(const QStringList &cells);
    /// Whether the row seems meant as a header, even one that cannot be understood.
    static bool isHeader(const QStringList &cells);
    /// `titled` is the kind that a title above the header names.
    static Result<LabelColumns> of(const QStringList &header, std::optional<LabelKind> titled);

    /// An error that names the columns.
    Error unclear(const QString &cause) const;
};

} // namespace rackpanel
