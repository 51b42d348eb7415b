#pragma once

#include "core/model/comparison.h"

#include <QTextEdit>

namespace rackpanel::ui {

/// What a preset would change, device by device, or why there is nothing to show.
class PresetPreview : public QTextEdit
{
    Q_OBJECT

public:
    PresetPreview();

    void showRecall(const Request &request, const RackState &rack);
    void showRemark(const QString &text) { showLines({{text}}); }

private:
    struct Line
    {
        QString text;
        bool isHeading = false;
        bool operator==(const Line &) const = default;
    };

    void showLines(const QList<Line> &lines);

    QList<Line> m_lines;
};

} // namespace rackpanel::ui
