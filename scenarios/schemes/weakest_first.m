% Smart pilot assignment, as the built-in spa, with all of the protocol that a scheme needs (see docs/python.md):
%   pilotdrift run --scheme-command "octave -q weakest_first.m"

send = @(message) fprintf('@pilotdrift %s\n', jsonencode(message));
received = '';

while true
    try
        % fgetl would wait for the line after.
        received = [received, input('', 's')];
    catch
        break
    end
    if isempty(received)
        break  % The run is over.
    elseif received(end) == '\'
        received(end) = [];  % The message goes on in the next line.
        continue
    end
    try
        message = jsondecode(received);
        received = '';
        switch message.type
            case 'hello'
                % MATLAB's prompt cuts a line after 4,096 characters.
                send(struct('type', 'hello', 'protocol', 1, 'decides', 'assign', 'longestLine', 4000));
            case 'settings'
                given = message;  % Among them, given.parameters.
            case 'assign'
                % Your scheme goes here. The protocol counts pilots from 0.
                contamination = message.site.pilots.contamination;
                chosen = message.site.users.pilot + 1;
                [~, weakest] = sort(message.site.users.gain);
                for user = weakest'
                    % The weakest user left takes the cleanest pilot left, unless the one it holds is as clean.
                    [least, cleanest] = min(contamination);
                    if contamination(chosen(user)) > least
                        chosen(user) = cleanest;
                    end
                    contamination(chosen(user)) = Inf;
                end
                send(struct('type', 'answer', 'value', chosen - 1));
        end
    catch problem
        % Otherwise MATLAB would return to its prompt, and the run would wait until its timeout.
        send(struct('type', 'error', 'message', problem.message));
        break
    end
end
