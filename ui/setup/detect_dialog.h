#pragma once

#include "ui/controller/edit_dialog.h"
#include "ui/widgets/controls.h"

class QAbstractButton;
class QGridLayout;
class QLineEdit;
class QProgressBar;

namespace rackpanel::ui {

/// Searches one port, and offers to add what it finds. Closing it cancels the search.
class DetectDialog : public EditDialog
{
    Q_OBJECT

public:
    using Use = std::function<void(const DetectedDevice &)>;

    /// With `edited`, it adds nothing. The user picks the unit that is that device now, for `use`.
    DetectDialog(WindowController &controller, const QString &port, QWidget *parent,
                 QString edited = {}, Use use = {});
    ~DetectDialog() override;

    /// The name for what is added, in place of its model's.
    void setName(const QString &name) { m_name = name; }

private:
    struct Row
    {
        DetectedDevice found;
        QAbstractButton *wanted;
        ComboBox *model;
        /// Null for a model of one size.
        QLineEdit *size;
    };

    void search(bool triesAllProtocols);
    void addRow(const DetectedDevice &device, QGridLayout &grid);
    bool isInRack(const DetectedDevice &device) const;
    void offer(const Result<QList<DetectedDevice>> &found);
    void stopSearch();
    /// With the models and sizes that the user has chosen.
    Result<QList<DetectedDevice>> chosen() const;
    void take();

    QString m_port;
    QString m_name;
    QString m_edited;
    Use m_use;
    PlainLabel *m_status;
    QProgressBar *m_progress;
    QPushButton *m_searchAll;
    QPushButton *m_add;
    QList<Row> m_rows;
    bool m_searching = false;
    bool m_hasTriedAll = false;
};

} // namespace rackpanel::ui
