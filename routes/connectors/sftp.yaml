# The connector "sftp".

# Takes one job file. With none waiting, the route ends at its first step.
- route:
    id: sftp-jobs
    from:
      uri: direct:sftp-jobs
      steps:
        - bean: {ref: sftpConnector, method: receive}
        - bean: {ref: jobFeeds, method: take} # commits the jobs
        - bean: {ref: sftpConnector, method: acknowledge} # writes the answer, and moves the file

- route:
    id: sftp-results
    from:
      uri: direct:sftp-results
      steps:
        - bean: {ref: sftpConnector, method: send} # writes under a hidden name, and then renames
        - setProperty: {name: outcome, constant: delivered}
