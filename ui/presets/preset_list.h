#pragma once

#include <QListView>

namespace rackpanel::ui {

class WindowController;
class PresetModel;

void paintGroupHeading(QPainter &painter, const QStyleOptionViewItem &option, const QString &name);

/// A list of presets that keeps its scroll position and current item across reloads, and shows a
/// hint when it is empty.
class PresetList : public QListView
{
    Q_OBJECT

public:
    explicit PresetList(WindowController &controller);

    PresetModel &presets() const { return *m_model; }

protected:
    void paintEvent(QPaintEvent *event) override;

private:
    QStringList paths() const;

    PresetModel *m_model;
    QStringList m_pathsBefore;
    int m_scrolledBefore = 0;
    QString m_currentBefore;
};

} // namespace rackpanel::ui
