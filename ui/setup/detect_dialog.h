#pragma once

#include "ui/controller/window_controller.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/dialog.h"

class QCheckBox;
class QGridLayout;
class QLineEdit;
class QProgressBar;

namespace rackpanel::ui {

/// Searches one port, and offers to add what it finds. Closing it cancels the search.
class DetectDialog : public Dialog
{
    Q_OBJECT

public:
    DetectDialog(WindowController &controller, const QString &port, QWidget *parent);
    ~DetectDialog() override;

private:
    struct Row
    {
        DetectedDevice found;
        QCheckBox *wanted;
        ComboBox *model;
        /// Null for a model of one size.
        QLineEdit *size;
    };

    void search(bool triesAllProtocols);
    void addRow(const DetectedDevice &device, QGridLayout &grid);
    bool isInRack(const DetectedDevice &device) const;
    void offer(const Result<QList<DetectedDevice>> &found);
    void stopSearch();
    Result<> add();

    WindowController &m_controller;
    QString m_port;
    PlainLabel *m_status;
    QProgressBar *m_progress;
    QPushButton *m_searchAll;
    QPushButton *m_add;
    QList<Row> m_rows;
    bool m_searching = false;
    bool m_hasTriedAll = false;
};

} // namespace rackpanel::ui
