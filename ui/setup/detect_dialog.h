#pragma once

#include "core/device/detector.h"
#include "ui/desk/desk.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/dialog.h"

#include <QPointer>

class QCheckBox;
class QProgressBar;

namespace rackpanel::ui {

/// Searches one port, and offers to add what it finds. Closing it cancels the search.
class DetectDialog : public Dialog
{
    Q_OBJECT

public:
    DetectDialog(Desk &desk, const QString &port, QWidget *parent);
    ~DetectDialog() override;

private:
    struct Row
    {
        int machine;
        QCheckBox *wanted;
        ComboBox *model;
    };

    void offer(const QList<DetectedDevice> &devices, const QString &trouble);
    void releasePort();
    Result<> add();

    Desk &m_desk;
    QString m_port;
    /// The rack's own line on this port, which is closed during the search.
    QPointer<Line> m_lentLine;
    std::unique_ptr<Detector> m_detector;
    PlainLabel *m_status;
    QProgressBar *m_progress;
    QPushButton *m_add;
    QList<Row> m_rows;
};

} // namespace rackpanel::ui
